package planner

import (
	"regexp"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
)

func viewOf(name, content string, choices ...reading.Choice) draftView {
	d := &desk.Draft{Orders: sheet.File{Name: name, Data: []byte(content)}, Name: "monday", Machine: desk.Machine{Choices: choices}}
	return newDraftView(d, &desk.Review{Result: d.Read()}, nil)
}

func TestAUsersTextIsShownAsItIsThoughItLooksLikeAFlag(t *testing.T) {
	v := viewOf("orders.csv", "Order,Width,Qty,--stock WIDTH\n--max-pieces 5 min_run,,,\nA,--kerf,2,x\n", option.Stock.With("2000"))
	want := []note{
		{Place: `line 3, cell B3 (Width), "--kerf"`, Text: "is not a number"},
		{Text: `Skipped for having no figures: line 2 "--max-pieces 5 min_run".`},
	}
	if diff := cmp.Diff(want, slices.Concat(v.Faults, v.Doubts, v.Remarks)); diff != "" {
		t.Error(diff)
	}
}

func TestAChoiceIsAButtonAndAnOptionNamesItsControl(t *testing.T) {
	// N is also what the command line writes for a number that only the user knows.
	v := viewOf("orders.csv", "Width,N,Length\n800,x,500\n")
	want := []note{{
		Text: `Found no column for the quantity; line 1 has "Width", "N", "Length". Name it with the menu above its column, ` +
			"or give every row the same with the field “Quantity where none is given”. " +
			"If the length is all that is ordered, use “Read Length as the length ordered”.",
		Offers: []option.Entry{{Value: "column min_m=Length", Label: "Read Length as the length ordered"}},
	}}
	if diff := cmp.Diff(want, v.Faults); diff != "" {
		t.Error(diff)
	}
}

func TestAFaultMarksTheControlThatItLiesIn(t *testing.T) {
	for wrong, text := range map[reading.Choice]string{
		option.Of(field.EdgeTrim).With("wide"): `“Trim at each edge” "wide": is not a number that suits it.`,
		option.Of(field.MinUsed).With("3000"):  "must not be above “Greatest width used”, 2000",
	} {
		v := viewOf("orders.csv", "Width,Qty\n800,2\n", option.Stock.With("2000"), wrong)
		if len(v.Faults) != 1 || v.Faults[0].Text != text {
			t.Errorf("%s gives %+v", wrong, v.Faults)
		}
		for _, c := range slices.Concat(v.Reading, v.Basics, v.Details, v.Now) {
			if c.Invalid != (c.Input == "set-"+wrong.Option) {
				t.Errorf("with %s, the mark of %s is %t", wrong, c.Input, c.Invalid)
			}
		}
	}
}

func TestTheFaultsOfAWholeBatchAreWordedToo(t *testing.T) {
	v := viewOf("batch.json", `{"stock": [{"width": 900, "min_used": 1000}], "orders": [{"width": 1, "min": 2, "least": 1}]}`)
	technical := regexp.MustCompile(`[a-z]_[a-z]|\[\d`)
	for _, fault := range v.Faults {
		if fault.Place == "" || technical.MatchString(fault.Place+fault.Text) {
			t.Errorf("the page shows %+v", fault)
		}
	}
	if len(v.Faults) != 2 {
		t.Errorf("the faults are %+v", v.Faults)
	}
}

func TestAnUnknownFieldIsNotOfferedALabelToType(t *testing.T) {
	v := viewOf("batch.json", `{"stock": [{"width": 900, "max_peices": 9}], "orders": [{"width": 1, "min": 2, "length": 1, "max": 3}]}`)
	var got []string
	for _, fault := range v.Faults {
		got = append(got, fault.Text)
	}
	want := []string{
		"unknown field; it may be a misspelling of the field for “Most pieces across”",
		"unknown field; it may be meant as the field for " + field.OrderWidth.Plain() + ", across the roll, or for " +
			field.OrderLength.Plain() + ", along it",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnEmptyFieldShowsWhatTheMachinesFileSaysAndAFilledOneOutranksIt(t *testing.T) {
	m := desk.Machine{File: &sheet.File{Name: "machine.yaml", Data: []byte("stock: [{width: 5600}, {width: 2100}]\nchange_cost: 150\n")}}
	shown := map[string]string{}
	for _, c := range (machineView{Machine: m}).allControls() {
		shown[c.Label] = c.InFile
	}
	if shown["Raw roll width"] != "5600, 2100" || shown["Cost of a change"] != "150" || shown["Kerf"] != "" {
		t.Errorf("the fields show %q", shown)
	}
	m.Choose(option.Of(field.EdgeTrim).With("25"))
	if read := m.Read(); len(read.Batches) != 1 || read.Batches[0].Stock[1].MaxUsed.String() != "2050" {
		t.Errorf("an edge trim gives %+v: %v", read.Batches, read.Account.Err())
	}
}

func TestEachFieldOfAFormHasHelpInAPlannersWords(t *testing.T) {
	all := machineView{Machine: desk.Machine{Form: machine.Form{Slitters: []typed.Texts{{}}}}}.allControls()
	for _, list := range []string{"", field.Orders.Name, field.Stocks.Name, field.Machines.Name} {
		for _, f := range (amend.Item{List: list}).Fields() {
			all = append(all, units{}.control("", f, ""))
		}
	}
	technical := regexp.MustCompile(`_|--|\b(min|max|schedule|web)\b`)
	for _, c := range all {
		if c.Help == "" || technical.MatchString(c.Help) {
			t.Errorf("%s has the help %q", c.Label, c.Help)
		}
	}
}
