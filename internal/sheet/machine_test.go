package sheet_test

import (
	"strings"
	"testing"
)

const oneOrder = "width,qty\n80,1\n"

// machineOf shows a batch without its id, orders and method.
func machineOf(r result) string {
	if r.err != nil {
		return r.String()
	}
	batch := *r.batches[0]
	batch.ID = ""
	batch.Orders = nil
	return strings.NewReplacer(`"`, "", `,"orders":null`, "", `,"method":"auto"`, "").Replace(string(batch.Canonical()))
}

func TestMachineInEveryForm(t *testing.T) {
	const want = "{unit:cm,stock:[{id:360,width:360,min_used:320.5,max_used:360,max_pieces:9,cost:515}],change_cost:58.8}"
	for name, flags := range map[string][]string{
		"JSON": {`machine.json {"unit": "cm", "stock": [{"id": 360, "width": 360, "min_used": 320.5, ` +
			`"max_pieces": 9, "cost": 515}], "change_cost": 58.8}`},
		"whole batch": {`machine {"id": "x", "unit": "cm", "orders": [], ` +
			`"stock": [{"id": 360, "width": 360, "min_used": 320.5, "max_pieces": 9, "cost": 515}], "change_cost": 58.8}`},
		"YAML": {"machine.yaml # PM2\n---\nunit: cm\nstock:\n  - id: 360\n    width: 360\n    min_used: 320.5\n" +
			"    max_pieces: 9\n    cost: 515\n    available:\nchange_cost: 58.8\n"},
		"flags": {"stock 360cm", "min-used 3205mm", "max-pieces 9", "stock-cost 515", "change-cost 58,8"},
		"both": {"machine unit: cm\nchange_cost: 1\n", "stock 360", "min-used 320.5", "max-pieces 9", "stock-cost 515",
			"change-cost 58.8"},
		"table":    {"machine.csv Width (cm);Min used;Max pieces;Cost per roll;Supplier\n360;320,5;9;515;X\n\nChange cost;58,8\n"},
		"settings": {"machine.csv Setting,Value\nUnit,cm\nWidth,3.6,m\nmin_used,320.5\nKnives,9\nCost,515\nChange cost (EUR),58.8\n"},
	} {
		t.Run(name, func(t *testing.T) {
			r := read(oneOrder, flags...)
			example{want: want}.check(t, machineOf(r), r.notes)
		})
	}
}

func TestMachines(t *testing.T) {
	for _, e := range []example{
		{
			name: "several widths", flags: with("stock 1900,2200", "stock 1900"),
			want: "{unit:mm,stock:[{id:1900,width:1900,max_used:1900,cost:1900}," +
				"{id:2200,width:2200,max_used:2200,cost:2200},{id:1900/2,width:1900,max_used:1900,cost:1900}]}",
		},
		{
			name:  "anchors",
			flags: with("machine.yml stock:\n- &a {id: 007, width: 100, cost: 1}\n- {<<: *a, id: no}\n"),
			want:  "{unit:mm,stock:[{id:007,width:100,max_used:100,cost:1},{id:no,width:100,max_used:100,cost:1}]}",
		},
		{
			name: "start",
			flags: with("machine stock: [{width: 9}]\nschedule: {start: 2026-01-01T06:00:00Z, minutes_per_roll: 2}",
				"start 2026-06-01T06:00:00+02:00"),
			want: "{unit:mm,stock:[{id:1,width:9,max_used:9,cost:9}]," +
				"schedule:{start:2026-06-01T06:00:00+02:00,minutes_per_roll:2,minutes_per_change:0}}",
		},
		{name: "no stock", flags: with("no-stock yes"), want: "error: --stock WIDTH or --machine FILE"},
		{name: "a comma in the flag", flags: with("stock 5,600"), want: `error: --stock "5,600"`},
		{name: "a word in the flag", flags: with("kerf thin"), want: `error: --kerf "thin"`},
		{name: "flags at odds", flags: with("min-used 6000"), want: `error: --min-used = "6000": must not be above`},
		{name: "flag without its stock", flags: with("machine stock: [{width: 9}]", "max-pieces 3"), want: "error: goes with --stock"},
		{
			name: "misspelt field", flags: with("machine.yaml stock: [{width: 9, max_peices: 3}]"),
			want: `error: machine.yaml: stock[0].max_peices…"max_pieces"`,
		},
		{
			name: "field twice", flags: with(`machine.json {"kerf": 1, "stock": [{"width": 9}], "kerf": 2}`),
			want: "error: kerf = 2: is given twice",
		},
		{name: "broken JSON", flags: with("machine.json {\n\"stock\": [}"), want: "error: line 2, column 11"},
		{name: "broken YAML", flags: with("machine.yaml stock:\n\t- 1"), want: "error: not valid YAML: line 2"},
		{name: "two documents", flags: with("machine.yaml kerf: 1\n---\nkerf: 2"), want: "error: more than one"},
		{name: "alias of itself", flags: with("machine.yaml stock: &a [*a]"), want: "error: machine.yaml"},
		{name: "misspelt setting", flags: with("machine.csv width,900\nmin_rnu,3"), want: "error: cell A2…no setting"},
		{
			name: "misspelt column", flags: with("machine.csv width,max_peices\n900,3"),
			want: "{unit:mm,stock:[{id:900,width:900,max_used:900,max_pieces:3,cost:900}]}",
			note: "taken for the most pieces",
		},
		{
			name: "column spelt worse", flags: with("machine.csv width,mx_pices\n900,3"),
			want: `error: cell B1…"max_pieces"…--stock-column ignore=mx_pices`,
		},
		{name: "one cost missing", flags: with("machine.csv width,cost\n900,3\n800,n/a"), want: "error: cell B3…needs a cost"},
		{name: "cost by weight", flags: with("machine.csv width,Cost/t\n900,3"), want: `error: cell B2…needs "weight_kg"`},
		{name: "bad cell", flags: with("machine.csv width,max pieces\n900,2.5"), want: "error: cell B2 (max pieces)…whole number"},
	} {
		t.Run(e.name, func(t *testing.T) {
			r := read(oneOrder, e.flags...)
			e.check(t, machineOf(r), r.notes)
		})
	}
}

func TestStockLists(t *testing.T) {
	stock := func(name, list, want string, flags ...string) example {
		return example{name: name, flags: append(flags, "machine.csv "+list), want: strings.Replace(want, "[", "{unit:mm,stock:[", 1) + "}"}
	}
	for _, e := range []example{
		stock("named coils", "Coil No,Width\nC1,100\n", "[{id:C1,width:100,max_used:100,cost:100,available:1}]"),
		stock("twins", "Roll,Width\nR1,100\nR2,100\n",
			"[{id:R1,width:100,max_used:100,cost:100,available:1},{id:R2,width:100,max_used:100,cost:100,available:1}]"),
		stock("kinds by name", "Name,Width\nwide,200\nnarrow,100\n",
			"[{id:wide,width:200,max_used:200,cost:200},{id:narrow,width:100,max_used:100,cost:100}]"),
		stock("weighed coils", "Name,Width,Net wt (t),Cost/t\nC1,100,2,620\n",
			"[{id:C1,width:100,max_used:100,available:1,weight_kg:2000,cost_per_kg:0.62}]"),
		stock("kinds of coil", "Name,Width,kg\nC1,100,2000\n", "[{id:C1,width:100,max_used:100,cost:2000,weight_kg:2000}]",
			"available unlimited"),
		stock("counted", "Width,Qty,Total weight\n100,4,2000\n", "[{id:100,width:100,max_used:100,cost:500,available:4,weight_kg:500}]"),
		stock("lengths", "Width,Length (m),Cost/m\n1000,50,2\n1000,70,2\n",
			"[{id:1000,width:1000,max_used:1000,cost:100,length_m:50},"+
				"{id:1000/2,width:1000,max_used:1000,cost:140,length_m:70}]"),
		stock("knives", "Width,Edge trim,Knives\n620,10,6\n500,,6\n",
			"[{id:620,width:620,edge_trim:10,max_used:600,max_pieces:5,cost:620},"+
				"{id:500,width:500,max_used:500,max_pieces:6,cost:500}]"),
		stock("in other words", "Deckle,620\nNumber of slitter knives,6\nEdge trim each side,10\n",
			"[{id:620,width:620,edge_trim:10,max_used:600,max_pieces:5,cost:620}]"),
		stock("limits on trim", "Width,Min trim,Max trim\n620,10,50\n", "[{id:620,width:620,min_used:570,max_used:610,cost:620}]"),
		stock("an edge trim by flag", "Width,Knives\n620,6\n",
			"[{id:620,width:620,edge_trim:10,max_used:600,max_pieces:5,cost:620}]", "edge-trim 10"),
		stock("another header", "ID,X,COST,COPIES\n0,3000,30,10\n", "[{id:0,width:3000,max_used:3000,cost:30,available:10}]",
			"stock-column width=X"),
		{
			name: "no width", flags: with("machine.csv ID,X,COST,COPIES\n0,3000,30,10\n"),
			want: `error: machine.csv…"COPIES"…--stock-column width=NAME`,
		},
		{name: "nothing known", flags: with("machine.csv aa,bb\nx,3000\n"), want: `error: line 1 has "aa", "bb"`},
		{
			name:  "remnants beside the machine's stock",
			flags: with("machine stock: [{width: 900}]", "list.csv ID,Width (mm),Available,Cost,Edge trim (mm),Max pieces\n1/R420,420,2,294,5,3\n"),
			want: "{unit:mm,stock:[{id:1,width:900,max_used:900,cost:900}," +
				"{id:1/R420,width:420,edge_trim:5,max_used:410,max_pieces:3,cost:294,available:2}]}",
		},
		{
			name: "remnants of the web's length",
			flags: with("stock 900", "length 5000", "grammage 80",
				"list.csv ID,Width (mm),Length (m),Weight (kg),Available,Cost\nR,420,5000,168,2,294\n"),
			want: "{unit:mm,stock:[{id:900,width:900,max_used:900,cost:900}," +
				"{id:R,width:420,max_used:420,cost:294,available:2}],web:{length_m:5000,grammage_gsm:80}}",
		},
		{
			name:  "the rules of a shift",
			flags: with("stock 900", "min-pieces 2", "run-multiple 3", "current-setting 2x400+85.5", "remnant-min-width 30cm", "remnant-worth 70%"),
			want: "{unit:mm,stock:[{id:900,width:900,max_used:900,cost:900}]," +
				"min_pieces:2,run_multiple:3,current_setting:[400,400,85.5],remnant:{min_width:300,worth:0.7}}",
		},
		{
			name: "the same in a sheet",
			flags: with("machine.csv Width,900\nMin pieces,2\nSets per jumbo,3\nCurrent setting,400,400,85.5\n" +
				"Min remnant,300\nRemnant worth (%),70\n"),
			want: "{unit:mm,stock:[{id:900,width:900,max_used:900,cost:900}]," +
				"min_pieces:2,run_multiple:3,current_setting:[400,400,85.5],remnant:{min_width:300,worth:0.7}}",
		},
		{name: "half a remnant", flags: with("remnant-min-width 300"), want: "error: needs --remnant-worth too"},
		{name: "half a schedule", flags: with("start 2026-06-01"), want: "error: needs --minutes-per-roll too"},
	} {
		t.Run(e.name, func(t *testing.T) {
			r := read(oneOrder, e.flags...)
			e.check(t, machineOf(r), r.notes)
		})
	}
}

func TestSeveralMachines(t *testing.T) {
	const (
		orders = "Width,Qty,Machine\n80,1,slow\n70,1,any\n"
		stock  = "Width\n900\n1200\n"
		want   = "{unit:mm,stock:[{id:900,width:900,max_used:900,cost:900},{id:1200,width:1200,max_used:1200,cost:1200}]," +
			"machines:[{id:fast,max_rolls:6,max_pieces:3,change_cost:300,current_setting:[400,300]},{id:slow,stock:[900]," +
			"roll_cost:20,run_multiple:2}]}"
	)
	book := []page{{"Orders", []cells{{"Width", "Qty", "Machine"}, {80, 1, "slitter slow"}, {70, 1}}},
		{"Stock", []cells{{"Width"}, {900}, {1200}}}}
	for name, r := range map[string]result{
		"YAML": read(orders, "machine stock: [{id: 900, width: 900}, {id: 1200, width: 1200}]\nmachines:\n"+
			"- {id: fast, max_rolls: 6, max_pieces: 3, change_cost: 300, current_setting: [400, 300]}\n"+
			"- {id: slow, stock: [900], roll_cost: 20, run_multiple: 2}"),
		"a row each": read(orders,
			"machine.csv "+stock+
				"\nMachine,Max width,Knives,Max rolls,Roll cost,Change cost,Run multiple,Current setting\n"+
				"fast,,3,6,,300,,400+300\nslow,1000,,,20,,2,\n"),
		"two files": read(orders,
			"machine.csv Slitter;Stock;Max pieces;Max rolls;Roll cost;Change cost;Run multiple;Current setting\n"+
				"fast;;3;6;;300;;400 300\nslow;900;;;20;;2;\n", "list.csv "+stock),
		"a column each": read(orders, "stock 900,1200",
			"machine.csv Machine,fast,slow\nWidth,,900\nMax pieces,3,\nMax rolls,6,\nRoll cost,,20\nChange cost,300,\n"+
				"Run multiple,,2\nCurrent setting,400+300,\n"),
		"named by the stock": read(orders, "machine.csv Width,Available,Machine\n900,,\n1200,,fast\n"+
			"Machine,fast\nMax pieces,3\nMax rolls,6\nChange cost,300\nCurrent setting,400+300\nMachine,slow\nRoll cost,20\nRun multiple,2\n"),
		"a sheet each": read(workbook(t, nil, append(book,
			page{"Slitter fast", []cells{{"Max pieces", 3}, {"Max rolls", 6}, {"Change cost", 300}, {"Current setting", 400, 300}}},
			page{"Slitter slow", []cells{{"Max width", 1000}, {"Roll cost", 20}, {"Run multiple", 2}}})...), "no-stock yes"),
	} {
		t.Run(name, func(t *testing.T) {
			unnamed := strings.NewReplacer("Slitter ", "")
			example{want: want}.check(t, unnamed.Replace(machineOf(r)), r.notes)
			example{want: "1:80×1^slow 2:70×1"}.check(t, unnamed.Replace(r.String()), r.notes)
		})
	}
	run(t, []example{
		{
			name: "no such machine",
			file: "Width,Qty,Machine\n80,1,old\n", flags: with("machine.csv Machine,Width\nA,900\nB,1200\n"),
			want: "error: cell C2…none of the machines",
		},
		{
			name: "a row of units",
			file: oneOrder, flags: with("stock 900", "machine.csv Machine,Max width\n,cm\nA,80\nB,90\n"),
			want: `error: "A" no stock`,
		},
		{
			name:  "a footer",
			file:  "Width,Qty,Machine\n80,1,B\n",
			flags: with("stock 900", "machine.csv Machine,Knives\nA,5\nB,\n\nPage 1\n"),
			want:  "1:80×1^B", note: `no figures: line 5 "Page 1"`,
		},
		{name: "only one", file: "Width,Qty,Machine\n80,1,A\n70,1,B\n", want: "1:80×1 2:70×1", note: "--group-by Machine"},
		{
			name: "a bad cell",
			file: oneOrder, flags: with("stock 900", "machine.csv Machine,Max rolls\nA,2.5\nB,1\n"),
			want: "error: machine.csv: line 2, cell B2",
		},
		{
			name: "too narrow",
			file: oneOrder, flags: with("stock 900", "machine.csv Machine,Max width\nA,800\nB,900\n"),
			want: `error: cell B2…"A" no stock`,
		},
	})
}

func TestSheetsOfOtherPrograms(t *testing.T) {
	with := func(name string, rows ...cells) string {
		return workbook(t, nil, page{"Orders", []cells{{"Width", "Qty"}, {800, 2}}}, page{name, rows})
	}
	run(t, []example{
		{
			name: "settings",
			file: with("Settings", cells{"Surplus limit (%)", 20}, cells{"Method", "Genetic"}, cells{"Kerf", "thin"}),
			want: "1:800×2", note: `row 1 "Surplus limit (%) | 20", row 2 "Method | Genetic", row 3`,
		},
		{name: "a slip among ours", file: with("Settings", cells{"Kerf", 2}, cells{"Min rnu", 3}), want: `error: Settings!A2…"min_run"`},
		{
			name: "a report by machine",
			file: with("Machines", cells{"Machine", "Rolls", "Changes", "trim_percent"}, cells{"A", 3, 1, 2.5}),
			want: "1:800×2", note: "no limit or cost",
		},
		{
			name: "stock that is not needed",
			file: with("Stock", cells{"Part", "Qty"}, cells{"Cores", 300}),
			want: "1:800×2", note: "warning: not read",
		},
		{
			name: "costs of other things", flags: []string{"no-stock yes"}, want: "1:800×2", note: `not read: sheet "Costs"`,
			file: workbook(t, nil, page{"Orders", []cells{{"Width", "Qty"}, {800, 2}}},
				page{"Costs", []cells{{"Part", "Price"}, {"Tape", 3}}}, page{"Stock", []cells{{"Width"}, {900}}}),
		},
		{
			name: "a heading of settings",
			file: with("Costs", cells{"Item", "Cost"}, cells{"Change cost", 150}),
			want: "1:800×2", note: "the machine's change_cost",
		},
		{
			name: "stock that is",
			file: with("Stock", cells{"Dim", "Qty"}, cells{2000, 3}), flags: []string{"no-stock yes"},
			want: `error: sheet "Stock"…"Dim", "Qty"`,
		},
	})
}
