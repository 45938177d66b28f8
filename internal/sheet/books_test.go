package sheet_test

import (
	"strings"
	"testing"
)

func TestTraitsKeepOrdersApart(t *testing.T) {
	var examples []example
	for _, header := range []string{
		"Micron", "Thickness (mm)", "Gauge", "Film thickness", "Thk", "Dicke", "Kalınlık", "厚度", "GSM", "Basis wt", "g/m2", "BF", "Tensile (MPa)",
		"Core", "Core ID", "Core size", "Hülse", "O.D.", "Dia", "Roll diameter", "Colour", "Winding", "Thicknes", "Grammge",
	} {
		r := read(header + ",Width,Rolls\n76,800,1\n150,900,1\n76.0,700,1\n")
		if r.err != nil {
			t.Fatal(header, r.err)
		}
		if o := r.batches[0].Orders; o[0].Group == "" || o[0].Group == o[1].Group || o[0].Group != o[2].Group {
			t.Errorf("%s: %s", header, r)
		}
	}
	for _, header := range []string{"Grade", "Spec", "Steel grade", "Material", "Paper type", "Sorte"} {
		examples = append(examples,
			example{name: header, file: header + ",Width,Rolls\nK,800,1\nL,900,1\n", want: "1:800×1{K} 2:900×1{L}",
				note: "never share"})
	}
	run(t, append(examples, []example{
		{name: "one value", file: "Grade,Core,Length,Width,Rolls\nK,76,500,800,1\nk,,500,900,1\n", want: "1:800×1 2:900×1"},
		{
			name: "two spellings",
			file: "Grade,Width,Rolls\nCouché,800,1\nCOUCHE\u0301,900,1\n", flags: with("group-by grade"),
			want: "line 2:800×1 line 3:900×1",
		},
		{name: "two units", file: "Thickness,Width,Rolls\n12 µm,800,1\n0.012 mm,900,1\n", want: "1:800×1 2:900×1"},
		{
			name: "blanks",
			file: "Grade,Width,Rolls,Type\nK,800,1,\nL,900,1,\n,700,1,\n,100,9,Filler\n",
			want: "1:800×1{K} 2:900×1{L} 3:700×1{no Grade} 4:100×0..9", note: "cell A4 is empty",
		},
		{name: "left out", file: "Grade,Width,Rolls\nK,800,1\nL,900,1\n", flags: with("column ignore=Grade"), want: "1:800×1 2:900×1"},
		{
			name: "one more",
			file: "Colour,Lane,Width,Rolls\nred,a,800,1\nblue,b,900,1\n", flags: with("column group=Lane"),
			want: "1:800×1{Colour red, Lane a} 2:900×1{Colour blue, Lane b}",
		},
		{name: "a printer's stock", file: "Stock,Width,Rolls\nKraft,800,1\nLiner,900,1\n", want: "1:800×1{Kraft} 2:900×1{Liner}"},
		{name: "ids like cores", file: "ID,Width,Rolls\n3,800,1\n4,900,1\n5,700,1\n", want: "3:800×1 4:900×1 5:700×1"},
		{name: "a finish that is a time", file: "Finish,Width,Rolls\n2026-06-01 14:00,800,1\n2026-06-01 15:00,900,1\n", want: "1:800×1 2:900×1"},
		{
			name: "article numbers",
			file: "Material,Width,Rolls\n10004711,800,1\n10004712,900,1\n",
			want: "1:800×1 2:900×1", note: "--column grade=Material",
		},
		{name: "perhaps a grade", file: "Product,Width,Rolls\nK,800,1\nL,900,1\n", want: "1:800×1 2:900×1", note: "--column group=Product"},
		{name: "lengths", file: "Width,Lengh (ft),Rolls\n800,1000,1\n900,2000,1\n", want: "1:800×1~304.8 2:900×1~609.6", note: "never share"},
		{name: "metres per roll", file: "Width,Meters per roll,m/min,Rolls\n800,1000,5,1\n900,2000,6,1\n", want: "1:800×1~1000 2:900×1~2000"},
		{name: "no traits", file: "Surface area,Cores,Quality check,Width,Rolls\n1,1,a,800,1\n2,2,b,900,1\n", want: "1:800×1 2:900×1"},
		{
			name: "a length is lacking",
			file: "Width,Length,Rolls\n800,1000,1\n900,2000,1\n700,,1\n",
			want: "1:800×1{Length 1000} 2:900×1{Length 2000} 3:700×1{no Length}",
		},
		{
			name: "lengths beside the flag",
			file: "Width,Length,Rolls\n800,1000,1\n900,2000,1\n", flags: with("length 500"),
			want: "1:800×1{Length 1000} 2:900×1{Length 2000}",
		},
		{
			name: "length from the diameter", file: "Width,ID,OD,Micron,Rolls\n800,152,650,20,1\n900,152,450,20,1\n",
			want: "1:800×1~15684{OD 650} 2:900×1~7045{OD 450}", note: "worked out",
		},
		{name: "and a weight from that", file: "Width,Core (in),OD (mm),Caliper (mm),GSM,Tonnes\n1000,3,1000,0.1,80,2\n", want: "1:1000×4"},
	}...))
}

const coils = "machine.csv Coil No,Spec,Width,Weight (kg)\nK1,SPCC,1250,8000\nK2,SPCC,1000,6000\nK3,SPHC,1250,10000\n"

func TestMeasures(t *testing.T) {
	const parents = "machine.csv Width,Length (m)\n2000,6000\n"
	run(t, []example{
		{
			name: "kilograms",
			file: "Spec,Width,Weight (t)\nSPCC,250,4.5\nsphc,500,7\n", flags: with(coils),
			want: "1:250×4500kg..6100{SPCC}<K1,K2> 2:500×7000kg..11000{sphc}<K3>",
		},
		{
			name:  "in batches",
			file:  "Order,Grade,Width,kg\nA,SPCC,250,4500\nB,SPHC,500,7000\n",
			flags: with(coils, "group-by grade"),
			want:  "[orders-SPCC] A:250×4500kg..6100 [orders-SPHC] B:500×7000kg..11000",
		},
		{
			name: "no such coil",
			file: "Spec,Width,kg\nSPCC,250,4500\nDC01,500,7000\n", flags: with(coils),
			want: "1:250×4500kg..6100{SPCC}<K1,K2> 2:500×7000kg..10200{DC01}<DC01 (none listed)>",
			note: `line 3 needs stock of "DC01"`,
		},
		{
			name: "coils left over",
			file: "Spec,Width,kg\nSPHC.,250,4500\n", flags: with(coils),
			want: "1:250×4500kg..6500", note: "no order takes: K1, K2",
		},
		{
			name: "the orders lack the spec",
			file: "Width,kg\n250,4500\n", flags: with(coils),
			want: "1:250×4500kg..6500", note: "any order may take any of it",
		},
		{
			name: "any shared column", file: "Mill,Note,Width,Rolls\nA,x,250,4\nB,y,250,4\n", want: "1:250×4{Mill A}<1000> 2:250×4{Mill B}<1200>",
			flags: with("machine.csv Width,Mill,Note\n1000,A,y\n1200,B,x\n"),
		},
		{
			name: "thickness in two units", file: "Thickness (µm),Width,Rolls\n500,250,4\n1250,250,4\n",
			want:  "1:250×4{Thickness 500}<1000> 2:250×4{Thickness 1250}<1200>",
			flags: with("machine.csv Width;Dicke (mm)\n1000;0,5\n1200;1,250\n"),
		},
		{
			name:  "one weight for all",
			file:  "Width,kg,Price/t,Tolerance\n250,4500,900,10%\n",
			flags: with("stock 1250", "stock-weight 8t"),
			want:  "1:250×4500kg..4950$0.9",
		},
		{
			name:  "a bare price",
			file:  "Width,Qty (t),Price,Discount\n250,4.5,900,100\n",
			flags: with("stock 1250", "stock-weight 8t"),
			want:  "1:250×4500kg..6100$0.9-0.1",
		},
		{name: "metres", file: "Width,Qty (m),Price/m\n500,10000,0.5\n", flags: with(parents), want: "1:500×10000m..16000$0.5"},
		{
			name: "metres by the row",
			file: "Width,Qty,UoM\n500,10,km\n400,3,ROL\n", flags: with("stock 2000", "length 6000"),
			want: "1:500×10000m..16000~6000 2:400×3~6000",
		},
		{
			name:  "the fields of a batch",
			flags: with("machine.csv id,width,length_m,weight_kg,cost_per_kg\nC,1000,900,8000,0.6\n"),
			want:  "A:250×4500kg..6500≥4000!2$0.9 B:200×1000m..1800$3",
			file:  "id,width,measure,min,max,least,shortfall_cost,price\nA,250,kg,4500,6500,4000,2,0.9\nB,200,m,1000,1800,,,3\n",
		},
		{name: "feet", file: "Width,Footage\n500,10000\n", flags: with(parents), want: "1:500×3048m..9048"},
		{
			name: "metres from a weight",
			file: "Width,Metres\n500,10000\n", flags: with("machine.csv Width,kg,GSM\n2000,800,80\n"),
			want: "1:500×10000m..15000",
		},
		{name: "metres from nothing", file: "Width,Metres\n500,10000\n", flags: with(coils), want: "error: cell B2…--stock-length"},
		{
			name: "rolls from parents",
			file: "Width,Length,Rolls\n500,2000,7\n400,3000,4\n", flags: with(parents),
			want: "1:500×7..9~2000 2:400×4..5~3000",
		},
		{
			name: "a weight from parents",
			file: "Width,GSM,kg\n500,80,1000\n", flags: with("stock 2000", "stock-length 6000"),
			want: "1:500×1000kg..1240",
		},
		{
			name: "one length in the list",
			file: "Width,kg\n1000,801\n", flags: with("machine.csv Width,Length,GSM\n2000,5000,80\n"),
			want: "1:1000×3",
		},
		{
			name: "lengths on coils by weight",
			file: "Width,Length,Rolls\n500,2000,7\n400,3000,4\n", flags: with(coils),
			want: "1:500×7{Length 2000} 2:400×4{Length 3000}", note: "no length",
		},
		{name: "feet and a bare stock", file: "Width (ft),Rolls\n6,5\n", flags: with("stock 30"), want: "in 1:72×5", note: "stock: 360 in"},
		{name: "feet and inches", file: "Width,Rolls\n6',5\n4' 6 1/2\",1\n", flags: with("stock 30"), want: "in 1:72×5 2:54.5×1"},
		{name: "the weight of a roll", file: "Width,Reel weight,Qty (t)\n500,400,1\n", want: "1:500×3"},
		{name: "a length and no quantity", file: "Width,Length\n500,400\n", want: "error: --column min_m=Length"},
		{name: "a length that is none", file: "Width,kg,Length\n500,400,5O00\n", flags: with("grammage 80"), want: "error: cell C2"},
		{name: "one column", file: "Width\n85,5\n90\n", flags: with("quantity 1"), want: "1:85.5×1 2:90×1"},
		{name: "no quantity", file: "Label,Width\nA,800\n", want: "error: --quantity N"},
		{name: "a quantity for all", file: "Width\n800\n900\n", flags: with("quantity 2"), want: "1:800×2 2:900×2"},
		{name: "a weight for all", file: "Label,Width\nA,250\nB,wide\n", flags: with(coils, "quantity 2t"), want: "error: cell B3"},
	})
}

func TestRemnantsKeepTheirMaterial(t *testing.T) {
	stock := with("stock 1000", "list.csv ID,Width,Available,Group\nx,420,2,\"Kraft 120, Micron 12, Core 76\"\ny,430,1,Liner\nz,440,1,\n")
	run(t, []example{
		{
			name:  "two grades",
			file:  "Grade,Micron,Width,Qty\nKraft 120,12,200,2\nLiner,12,190,2\n",
			flags: with(stock[0], strings.Replace(stock[1], ", Core 76", "", 1)),
			want:  "1:200×2{Kraft 120}<1000,x,z> 2:190×2{Liner}<1000,y,z>",
		},
		{
			name: "another core",
			file: "Grade,Micron,Core,Width,Qty\nkraft 120,12.0,152,200,2\n", flags: stock,
			want: "1:200×2", note: "no order takes: y",
		},
		{name: "one grade", file: "Grade,Width,Qty\nliner,200,2\n", flags: stock, want: "1:200×2", note: "no order takes: x"},
		{
			name: "in batches",
			file: "Grade,Width,Qty\nLiner,200,2\nTest,200,2\n", flags: append(stock, "group-by grade"),
			want: "[orders-Liner] line 2:200×2 [orders-Test] line 3:200×2", note: "no order takes: x",
		},
	})
	remnants := with("remnant-min-width 300", "remnant-worth 70%")
	run(t, []example{
		{
			name: "the one grade is kept",
			file: "Grade,Micron,Core,Width,Qty\nkraft,12,76,200,2\n,12,76,300,2\n", flags: remnants,
			want: "1:200×2{kraft, Micron 12} 2:300×2{kraft, Micron 12}",
		},
		{
			name: "beside what varies",
			file: "Grade,Micron,Width,Qty\nkraft,12,200,2\nkraft,18,300,2\n", flags: remnants,
			want: "1:200×2{kraft, Micron 12} 2:300×2{kraft, Micron 18}",
		},
	})
	if r := read("Width,Qty\n200,2\n", stock...); r.err != nil || len(r.batches[0].Stock) != 4 {
		t.Errorf("orders without a trait take any: %s\n%s", r, r.notes)
	}
}

func TestShortAndOptional(t *testing.T) {
	stock := with("stock 2000")
	examples := []example{
		{name: "its material", file: "Width,Qty,Tolerance\n1000,21,+0/-10%\n", flags: stock, want: "1:1000×21≥19!1010"},
		{name: "and the usual trim", file: "Width,Qty\n900,20\n", flags: append(stock, "tolerance -10%"), want: "1:900×20≥18!1010"},
		{name: "an overrun fills the roll", file: "Width,Qty\n1000,21\n", flags: append(stock, "tolerance ±5%"), want: "1:1000×21..22≥20!2020"},
		{
			name: "a price is enough",
			file: "Width,Qty,Price\n1000,21,1500\n", flags: append(stock, "tolerance +0/-10%"),
			want: "1:1000×21≥19!0$1500",
		},
		{name: "two columns", file: "Width,Qty,Tol +,Tol -\n1000,20,10,5\n", flags: stock, want: "1:1000×20..22≥19!1010"},
		{name: "the header has the signs", file: "Width,Qty,Tolerance ±%\n1000,20,10\n", flags: stock, want: "1:1000×20..22≥18!1010"},
		{name: "shares of the amount", file: "Width,Qty,Min %,Max %\n1000,20,95,110\n", flags: stock, want: "1:1000×20..22≥19!1010"},
		{name: "too little to matter", file: "Width,Qty,Tolerance\n1000,5,±10%\n", flags: stock, want: "1:1000×5"},
		{
			name: "a floor and a cost",
			file: "Width,Qty,Least,Shortfall cost\n1000,20,15,300\n900,4,,50\n800,4,,\n",
			want: "1:1000×20≥15!300 2:900×4≥0!50 3:800×4",
		},
		{name: "a shortfall is no cost", file: "Width,Qty,Shortfall,Backorder\n1000,20,2,1\n", want: "1:1000×20"},
		{name: "a cost for all", file: "Width,Qty\n1000,20\n", flags: with("shortfall-cost 70"), want: "1:1000×20≥0!70"},
		{name: "a floor above", file: "Width,Qty,Least\n1000,20,21\n", want: "error: cell C2"},
		{name: "beyond nothing", file: "Width,Qty,Tolerance\n1000,20,-110%\n", want: "error: cell C2…100 %"},
		{name: "in store", file: "Width,Qty,On hand,Tolerance\n1000,10,4,20%\n500,3,5,\n400,3,,\n", want: "1:1000×6..8 2:500×0 3:400×3"},
		{name: "under a bare header", file: "Width,Qty,Stock\n1000,10,4\n", want: "1:1000×6"},
		{
			name: "which may name raw rolls",
			file: "Width,Qty,Stock\n1000,10,2200\n500,1,\n", flags: with("stock 1900,2200"),
			want: "1:1000×10<2200> 2:500×1",
		},
		{name: "taken off already", file: "Width,In stock,Qty to make\n1000,4,6\n", want: "1:1000×6", note: "what remains"},
		{name: "shipped", file: "Width,Qty,Qty shipped\n1000,10,4\n", want: "1:1000×10", note: `--column in_stock="Qty shipped"`},
		{name: "three quantities", file: "Width,Min,Qty,Max\n1000,9,10,11\n", want: "1:1000×9..11", note: "--column min=Qty"},
		{name: "customers", file: "Kunde,Width,Qty\nNorth,800,1\n,900,1\n", want: "1:800×1(North) 2:900×1"},
	}
	for _, column := range []string{"Option\nMustMake\nOptional", "Optional\nno\nyes", "Filler\n\nx", "Must make\nY\nN",
		"Firm\nyes\nno", "Order type\nFirm\nFiller", "Must/Opt\nMust\nOpt"} {
		lines := strings.Split(column, "\n")
		examples = append(examples,
			example{name: column, file: "Width,Rolls," + lines[0] + "\n800,2," + lines[1] + "\n600,30," + lines[2] + "\n",
				want: "1:800×2 2:600×0..30"})
	}
	run(t, examples)
}

func TestHeadersThatOnlyResemble(t *testing.T) {
	var examples []example
	for _, header := range []string{
		"FG Code,FG width,Forecast Qty", "Sales Orde,Slit Widt,Order Quan", "Order,Widht,Quanttiy", "Auftrag,Fertigbreite,Auftragsmenge",
		"Order,Breite / Width,Menge / Quantity", "Sipariş No,En (mm),Adet", "订单号,成品宽度,订单数量", "Job,Customer width (mm),Planned rolls",
	} {
		examples = append(examples, example{name: header, file: header + "\nA,1250.5,4\nB,800,12\n", want: ab})
	}
	for _, header := range []string{"Del. date", "Dlv", "ETD", "Req date", "Due dt", "Delivery D", "Delivery Dt",
		"Fecha entrega", "Cust. delivery date"} {
		examples = append(examples, example{
			name: header, file: "Width,Qty," + header + "\n800,1,2026-04-03\n", want: "1:800×1@2026-04-03T23:59:00Z",
			flags: with("start 2026-03-01T06:00:00Z", "minutes-per-roll 5"),
		})
	}
	run(t, append(examples, []example{
		{name: "said so", file: "FG width,Qty\n800,2\n", want: "1:800×2", note: `"FG width": taken for the width`},
		{name: "two compete", file: "FG width,Customer width,Qty\n800,900,2\n", want: "error: --column width="},
		{
			name: "a known one wins",
			file: "Width,Weight (kg),Forecast qty\n1000,800,7\n", flags: with("length 5000", "grammage 80"),
			want: "1:1000×2", note: `--column min="Forecast qty"`,
		},
		{name: "another width", file: "Total width,Width tolerance,Qty\n800,1,2\n", want: "error: no column for the width"},
		{name: "a height is no weight", file: "Width,Height\n800,2\n", want: "error: no column for the quantity"},
		{name: "a title is no header", file: "Slitting width list,Weekly quantity\nprinted today\nWidth,Qty\n800,2\n", want: "1:800×2"},
		{name: "items", file: "Item No.,Sales Orde,Width,Rolls\n20,5001,800,2\n", want: "5001/20:800×2"},
		{name: "the header is quoted", file: "Report\nlong,many\n6000,2\n5500,2\n", want: `error: line 2 has "long", "many"`},
		{name: "not a row with a W", file: "aa,bb,cc\n1,T,4\n2,W,5\n", want: `error: line 1 has "aa"`},
		{
			name: "dates under any header",
			file: "Width,Qty,When\n800,1,2026-04-03\n", flags: with("start 2026-03-01", "minutes-per-roll 5"),
			want: "1:800×1", note: "--column due=When",
		},
		{name: "no dates", file: "Width,Qty,Delivery\n800,1,by truck\n", flags: with("start 2026-03-01", "minutes-per-roll 5"), want: "1:800×1"},
		{name: "due without a clock", file: "Width,Qty,Due\n800,1,2026-04-03\n", want: "1:800×1", note: "--start TIME and --minutes-per-roll N"},
	}...))
}
