package sheet_test

import (
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/sheet"
)

const oneOrder = "width,qty\n80,1\n"

// machineOf shows a batch without its id, orders and method.
func machineOf(r reading) string {
	if r.err != nil {
		return r.String()
	}
	batch := *r.batches[0]
	batch.ID, batch.Orders = "", nil
	return strings.NewReplacer(`"`, "", `,"orders":null`, "", `,"method":"auto"`, "").Replace(string(batch.Canonical()))
}

func TestMachineInEveryForm(t *testing.T) {
	const want = "{unit:cm,stock:[{id:360,width:360,min_used:320.5,max_used:360,max_pieces:9,cost:515}],change_cost:58.8}"
	for name, flags := range map[string][]string{
		"JSON":        {`machine.json {"unit": "cm", "stock": [{"id": 360, "width": 360, "min_used": 320.5, "max_pieces": 9, "cost": 515}], "change_cost": 58.8}`},
		"whole batch": {`machine {"id": "x", "unit": "cm", "orders": [], "stock": [{"id": 360, "width": 360, "min_used": 320.5, "max_pieces": 9, "cost": 515}], "change_cost": 58.8}`},
		"YAML":        {"machine.yaml # PM2\n---\nunit: cm\nstock:\n  - id: 360\n    width: 360\n    min_used: 320.5\n    max_pieces: 9\n    cost: 515\n    available:\nchange_cost: 58.8\n"},
		"flags":       {"stock 360cm", "min-used 3205mm", "max-pieces 9", "stock-cost 515", "change-cost 58,8"},
		"both":        {"machine unit: cm\nchange_cost: 1\n", "stock 360", "min-used 320.5", "max-pieces 9", "stock-cost 515", "change-cost 58.8"},
		"table":       {"machine.csv Width (cm);Min used;Max pieces;Cost per roll;Supplier\n360;320,5;9;515;X\n\nChange cost;58,8\n"},
		"settings":    {"machine.csv Setting,Value\nUnit,cm\nWidth,3.6,m\nmin_used,320.5\nKnives,9\nCost,515\nChange cost (EUR),58.8\n"},
	} {
		t.Run(name, func(t *testing.T) {
			r := read(oneOrder, flags...)
			example{want: want}.check(t, machineOf(r), r.notes)
		})
	}
}

func TestMachines(t *testing.T) {
	for _, e := range []example{
		{name: "several widths", flags: with("stock 1900,2200", "stock 1900"), want: "{unit:mm,stock:[{id:1900,width:1900,max_used:1900,cost:1900},{id:2200,width:2200,max_used:2200,cost:2200},{id:1900/2,width:1900,max_used:1900,cost:1900}]}"},
		{name: "anchors", flags: with("machine.yml stock:\n- &a {id: 007, width: 100, cost: 1}\n- {<<: *a, id: no}\n"), want: "{unit:mm,stock:[{id:007,width:100,max_used:100,cost:1},{id:no,width:100,max_used:100,cost:1}]}"},
		{name: "start", flags: with("machine stock: [{width: 9}]\nschedule: {start: 2026-01-01T06:00:00Z, minutes_per_roll: 2}", "start 2026-06-01T06:00:00+02:00"), want: "{unit:mm,stock:[{id:1,width:9,max_used:9,cost:9}],schedule:{start:2026-06-01T06:00:00+02:00,minutes_per_roll:2,minutes_per_change:0}}"},
		{name: "no stock", flags: with("no-stock yes"), want: "error: --stock WIDTH or --machine FILE"},
		{name: "a comma in the flag", flags: with("stock 5,600"), want: `error: --stock "5,600"`},
		{name: "a word in the flag", flags: with("kerf thin"), want: `error: --kerf "thin"`},
		{name: "flags at odds", flags: with("min-used 6000"), want: `error: --min-used = "6000": must not be above`},
		{name: "flag without its stock", flags: with("machine stock: [{width: 9}]", "max-pieces 3"), want: "error: goes with --stock"},
		{name: "misspelt field", flags: with("machine.yaml stock: [{width: 9, max_peices: 3}]"), want: `error: machine.yaml: stock[0].max_peices…"max_pieces"`},
		{name: "field twice", flags: with(`machine.json {"kerf": 1, "stock": [{"width": 9}], "kerf": 2}`), want: "error: kerf = 2: is given twice"},
		{name: "broken JSON", flags: with("machine.json {\n\"stock\": [}"), want: "error: line 2, column 11"},
		{name: "broken YAML", flags: with("machine.yaml stock:\n\t- 1"), want: "error: not valid YAML: line 2"},
		{name: "two documents", flags: with("machine.yaml kerf: 1\n---\nkerf: 2"), want: "error: more than one"},
		{name: "alias of itself", flags: with("machine.yaml stock: &a [*a]"), want: "error: machine.yaml"},
		{name: "misspelt setting", flags: with("machine.csv width,900\nmin_rnu,3"), want: "error: cell A2…no setting"},
		{name: "misspelt column", flags: with("machine.csv width,max_peices\n900,3"), want: `error: cell B1…"max_pieces"`},
		{name: "one cost missing", flags: with("machine.csv width,cost\n900,3\n800,n/a"), want: "error: cell B3…needs a cost"},
		{name: "cost by weight", flags: with("machine.csv width,Cost/t\n900,3"), want: "error: cannot be given per t"},
		{name: "bad cell", flags: with("machine.csv width,max pieces\n900,2.5"), want: "error: cell B2 (max pieces)…whole number"},
	} {
		t.Run(e.name, func(t *testing.T) {
			r := read(oneOrder, e.flags...)
			e.check(t, machineOf(r), r.notes)
		})
	}
}

func TestWholeBatches(t *testing.T) {
	for name, data := range map[string]string{
		"batch.yaml": "id: Müller\nstock: [{width: 10}]\norders:\n  - {width: 3, min: 2}\n",
		"batch.json": "{\"id\": \"M\xfcller\", \"stock\": [{\"width\": \"10\"}], \"orders\": [{\"width\": 3, \"min\": 2}]}",
		"stdin":      "\uFEFF \n" + `{"id": "Müller", "stock": [{"width": 10}], "orders": [{"width": 3, "min": 2}]}`,
	} {
		file := sheet.File{Name: name, Data: []byte(data)}
		batch, err := sheet.ReadBatch(file, sheet.Format{})
		if sheet.IsTable(file) || err != nil || batch.ID != "Müller" || batch.Orders[0].Max != 2 {
			t.Errorf("%s: got %+v, %v", name, batch, err)
		}
	}
}
