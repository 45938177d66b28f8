package sheet_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// samples are values that suit any field of their type, and print as they are written.
var samples = map[field.Type]string{
	field.Text: "7", field.Count: "3", field.Limit: "3", field.Width: "300", field.Widths: "300",
	field.Money: "3", field.Minutes: "3", field.Metres: "300", field.Kilograms: "300", field.Share: "0.5",
	field.Time: "2026-06-01T06:00:00Z", field.Flag: "true",
}

// withItsParts gives a sample for a rule, and for the other parts of its object.
func withItsParts(rule *field.Field) (names, values []string, choices []string) {
	for _, f := range (field.Table{rule}).Leaves() {
		names = append(names, f.Path())
		values = append(values, samples[f.Type])
		if f.Option.Name != "" {
			choices = append(choices, f.Option.Name+" "+samples[f.Type])
		}
	}
	return names, values, choices
}

// The reader names hardly any rule, so this holds for a new one too.
func TestEveryRuleIsReadAsASettingAColumnAndAChoice(t *testing.T) {
	for _, rule := range field.Rules {
		t.Run(rule.Name, func(t *testing.T) {
			names, values, choices := withItsParts(rule)
			settings := "machine.csv Width,5600\n"
			for i, name := range names {
				settings += name + "," + values[i] + "\n"
			}
			row := strings.Join(values, ",")
			machines := fmt.Sprintf("machine.csv Machine,%s\nA,%s\nB,%s\n", strings.Join(names, ","), row, row)
			forms := map[string][]string{"settings": {settings}, "columns": {machines, "stock 5600"}}
			if len(choices) == len(names) {
				forms["choices"] = choices
			}

			var first *trim.Machine
			for form, flags := range forms {
				r := read(oneOrder, flags...)
				if r.err != nil {
					t.Fatalf("%s: %v", form, r.err)
				}
				checkPlain(t, r.account)
				slitter := &r.batches[0].Slitters()[0]
				first = cmp.Or(first, slitter)
				if rule.Same(slitter, &(&trim.Batch{}).Slitters()[0]) || !rule.Same(slitter, first) {
					t.Errorf("%s give %s", form, r.batches[0].Canonical())
				}
			}
		})
	}
}

func TestEveryTermOfAnOrderHasAColumn(t *testing.T) {
	for _, f := range field.Terms.Leaves() {
		if known := words.OfOrders.Known(words.ParseHeading(f.Path())); known.Field != words.Of(f) {
			t.Errorf("a column %s is read as %q", f, known.Field)
		}
	}
}

func TestEveryOptionIsTaken(t *testing.T) {
	for _, o := range option.All() {
		if r := read(oneOrder, o.Name+" 3"); strings.Contains(r.String(), "is not an option") {
			t.Error(r)
		}
	}
}

// The customer is lent an option, and stands for any term that declares one.
func TestATermsOptionServesTheRowsThatGiveNone(t *testing.T) {
	declared := field.Customer.Option
	field.Customer.Option.Name = "customer"
	defer func() { field.Customer.Option = declared }()

	r := read("Width,Qty,Customer\n800,2,Acme\n900,1,\n", "customer Brandt")
	if r.err != nil {
		t.Fatal(r.err)
	}
	if orders := r.batches[0].Orders; orders[0].Customer != "Acme" || orders[1].Customer != "Brandt" {
		t.Errorf("the orders are %+v", orders)
	}
}
