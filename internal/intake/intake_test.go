package intake_test

import (
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
)

func file(name, text string) sheet.File { return sheet.File{Name: name, Data: []byte(text)} }

var orders = file("orders.csv", "Order,Width,Rolls\nA,900,4\n")

func TestAMachineIsToldFromATableWhateverItsName(t *testing.T) {
	const table = "Stock,Width\njumbo,2000\n"
	const document = "stock: [{id: jumbo, width: 2000}]\n"
	for _, machine := range []sheet.File{
		file("m.csv", table), file("m.txt", table), file("m", table),
		file("m.yaml", document), file("m.txt", document), file("m", document),
		file("m", `{"stock": [{"id": "jumbo", "width": 2000}]}`),
	} {
		result, err := intake.Read(intake.Request{Orders: orders, Machines: []sheet.File{machine}})
		if err != nil || result.Batches[0].Stock[0].ID != "jumbo" {
			t.Errorf("%s with %q: %v", machine.Name, machine.Data, err)
		}
	}
	result, err := intake.Read(intake.Request{
		Orders: orders, Machines: []sheet.File{file("m.conf", "kerf: 3\n")}, Choices: []reading.Choice{{Option: "stock", Value: "2000"}},
	})
	if err != nil || result.Batches[0].Kerf.String() != "3" {
		t.Errorf("a machine without stock: %v", err)
	}
}

func TestAFaultyMachineIsExplainedAsYAMLWhateverItsName(t *testing.T) {
	for text, want := range map[string]string{
		"kerf: wide\n":                 `kerf = "wide"`,
		"# the slitter\nkref: 3\n":     `did you mean "kerf"?`,
		"remnant:\n\tmin_width: 100\n": "line 2 is indented with a tab",
	} {
		for _, name := range []string{"m.yaml", "m.conf", "standard input"} {
			_, err := intake.Read(intake.Request{Orders: orders, Machines: []sheet.File{file(name, text)}})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s with %q: got %v, want %s", name, text, err, want)
			}
		}
	}
	titled := file("m.txt", "printed: 1 June\nStock,Width\njumbo,2000\n")
	if _, err := intake.Read(intake.Request{Orders: orders, Machines: []sheet.File{titled}}); err != nil {
		t.Errorf("a table under a title: %v", err)
	}
}

func TestAFaultyMachineDoesNotHideTheOrders(t *testing.T) {
	result, _ := intake.Read(intake.Request{
		Orders:   file("o.csv", "Width,Rolls\n900,4\nbroad,4\n"),
		Machines: []sheet.File{file("m.yaml", "kerf: thin\n")},
	})
	faults := result.Account.Err().Error()
	if len(result.Account.Tables) != 1 || !strings.Contains(faults, "broad") || !strings.Contains(faults, "thin") {
		t.Errorf("%d tables, and the faults %s", len(result.Account.Tables), faults)
	}
}

func TestAWholeBatchHeedsOnlyItsEncoding(t *testing.T) {
	whole := file("b.json", "{\"id\": \"\xb3\xf3d\x9f\", \"stock\": [{\"width\": 2000}], \"orders\": [{\"width\": 900, \"min\": 4}]}")
	choices := []reading.Choice{{Option: "encoding", Value: "windows-1250"}, {Option: "stock", Value: "5"}}
	result, err := intake.Read(intake.Request{Orders: whole, ID: "other", Choices: choices})
	if err != nil || result.Batches[0].ID != "łódź" || len(result.Batches[0].Stock) != 1 {
		t.Errorf("got %+v: %v", result.Batches, err)
	}
}

func TestAFaultIsInTheErrorAndInTheAccount(t *testing.T) {
	good := file("good.yaml", "stock: [{width: 2000}]\n")
	for want, request := range map[string]intake.Request{
		"kerf":          {Orders: orders, Machines: []sheet.File{file("m.yaml", "kerf: wide\n")}},
		"only one file": {Orders: orders, Machines: []sheet.File{good, good}},
		"wide":          {Orders: file("o.csv", "Width,Rolls\nwide,4\n"), Machines: []sheet.File{good}},
		"required":      {Orders: file("b.json", "{}")},
	} {
		result, err := intake.Read(request)
		for _, told := range []error{err, result.Account.Err()} {
			if told == nil || !strings.Contains(told.Error(), want) || len(result.Batches) > 0 {
				t.Errorf("got %d batches and %v, want %q", len(result.Batches), told, want)
			}
		}
	}
}
