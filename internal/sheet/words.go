package sheet

// The fields of orders.
const (
	idField        field = "id"
	lineField      field = "line"
	widthField     field = "width"
	minField       field = "min"
	maxField       field = "max"
	minKgField     field = "min_kg"
	maxKgField     field = "max_kg"
	unitField      field = "unit"
	toleranceField field = "tolerance"
	priceField     field = "price"
	discountField  field = "discount"
	dueField       field = "due"
	lengthField    field = "length"
	grammageField  field = "grammage"
)

// The fields of history, besides width and unit.
const (
	batchField   field = "batch"
	trimField    field = "trim_percent"
	stockField   field = "stock"
	rollsField   field = "rolls"
	patternField field = "pattern"
	piecesField  field = "pieces"
	orderField   field = "order"
	countField   field = "count"
)

var meanings = map[field]string{
	idField: "the id", lineField: "the order's line", widthField: "the width", unitField: "the unit",
	minField: "the quantity", maxField: "the greatest quantity", minKgField: "the weight", maxKgField: "the greatest weight",
	toleranceField: "the overrun allowed", priceField: "the price", discountField: "the discount on surplus rolls",
	dueField: "the due time", lengthField: "the length of a roll", grammageField: "the grammage",
	batchField: "the batch id", trimField: "the trim percentage", stockField: "the stock", rollsField: "the raw rolls cut",
	patternField: "the pattern", piecesField: "the pieces", orderField: "the orders cut", countField: "the pieces across",
}

// Names are in lower case, without accents, spaces or punctuation.
//
//nolint:misspell // several languages
const (
	widthNames = "width widths wdth wd breite rollenbreite schnittbreite laize largeur ancho anchura larghezza largura " +
		"breedte bredd bredde leveys szerokosc sirka genislik ширина πλατος 宽度 宽幅 幅宽 门幅 寬度 幅 폭 지폭"
	quantityNames = "qty quantity quantities qnty quant count demand menge bestellmenge anzahl stuckzahl quantite qte cantidad cant " +
		"quantita qta quantidade qtd aantal antal maara ilosc pocet mnozstvi adet miktar количество колво ποσοτητα 数量 數量 卷数 本数 수량"
	weightNames   = "weight wt wgt mass tonnage totalweight gewicht poids peso vikt paino waga вес"
	lengthNames   = "length lengthm len lange laenge lauflange longueur longitud largo lunghezza lengte langd pituus dlugosc длина"
	grammageNames = "grammage grammagegsm gsm basisweight substance grammatur flachengewicht gramaje grammatura gramatura"
	unitNames     = "unit uom um unitofmeasure einheit me unite unidad"
)

var orderWords = &vocabulary{
	noun:    "orders",
	maxRows: 50_000,
	tooLong: "is over the limits of 2,000 orders in a batch and 50,000 rows in a table",
	fillers: "order ordered ord roll reel slit cut finished required req requested net no nr num number # of open remaining outstanding",
	needs:   [][]field{{widthField}, {minField, minKgField}},
	example: "--column width=A --column min=B",
	casual:  []field{idField, lineField, lengthField, grammageField},
	several: []field{unitField},
	terms: []term{
		{idField, 4, 0, false, "order orders orderid orderno ordernr ordernum ordernumber order# orderref ordername ordno salesorder " +
			"salesorderno so sono so# customerorder customerorderno auftrag auftragsnr auftragsnummer commande ncommande nocommande pedido ordine zamowienie заказ"},
		{idField, 3, 0, false, "id"},
		{idField, 2, 0, false, "name ref reference label job jobno jobid jobnumber po pono ponumber po# workorder wo bestellung"},
		{idField, 1, 0, false, "item itemno itemid sku article artikel code no nr #"},
		{lineField, 1, 0, false, "line lineno linenumber lineitem pos position"},

		{widthField, 3, lengths, false, widthNames + " productwidth itemwidth piecewidth"},
		{minField, 1, pieces, false, "ordersize number nos amount units"},
		{widthField, 2, lengths, false, "size sizes format"},
		{widthField, 1, lengths, false, "w webwidth"},

		{minField, 5, pieces, false, "min minimum minqty minquantity minimumquantity minimumqty qtymin quantitymin firm firmqty mindestmenge"},
		{minField, 4, pieces, false, "rollcount reelcount rollqty reelqty rollquantity reelquantity rollenanzahl"},
		{minField, 4, pieces, true, "- total " + quantityNames},
		{minField, 3, pieces, false, quantityNames + " totalqty totalquantity itemqty itemquantity lineqty ordered required balance balanceqty"},
		{maxField, 1, pieces, false, "max maximum maxqty maxquantity maximumquantity maximumqty qtymax quantitymax hochstmenge maxmenge"},

		{minKgField, 3, weights, true, "min minimum minqty minquantity qtymin quantitymin"},
		{minKgField, 3, weights, false, "minweight minimumweight weightmin"},
		{minKgField, 2, weights, true, "- total totalqty amount balance volume " + quantityNames},
		{minKgField, 2, weights, false, weightNames},
		{maxKgField, 1, weights, true, "max maximum maxqty maxquantity qtymax quantitymax"},
		{maxKgField, 1, weights, false, "maxweight maximumweight weightmax"},

		{unitField, 1, 0, false, unitNames + " qtyunit qtyuom quantityunit salesunit mengeneinheit widthunit widthuom sizeunit weightunit weightuom"},
		{toleranceField, 1, percent, false, "tolerance tol overrun overage overdelivery qtytolerance toleranz tolerancia tolleranza ±"},
		{priceField, 1, money, false, "price unitprice itemprice priceeach salesprice sellingprice preis einzelpreis prix precio prezzo preco prijs pris hinta cena цена"},
		{discountField, 1, money | percent, false, "discount surplusdiscount overrundiscount rabatt remise descuento sconto"},
		{dueField, 3, 0, false, "due duedate duetime dueby deadline"},
		{dueField, 2, 0, false, "requireddate requiredby needby neededby shipdate shipby termin"},
		{dueField, 1, 0, false, "deliverydate delivery liefertermin lieferdatum datedelivraison livraison fechadeentrega entrega"},
		{lengthField, 1, lengths, false, lengthNames},
		{grammageField, 1, grammages, false, grammageNames},
		{grammageField, 1, grammages, true, "- " + weightNames},
	},
}

// gradeNames head the columns by which orders usually cannot share a roll.
const gradeNames = "grade papergrade quality material thickness gauge caliper colour color sorte qualitat dicke starke epaisseur espesor spessore"

var historyWords = &vocabulary{
	noun:    "history",
	maxRows: 1 << 20,
	tooLong: "is over the limit of 1,048,576 rows",
	fillers: "manual actual planned planner hand by no nr num number # of cut",
	needs:   [][]field{{batchField}, {trimField, patternField, piecesField, widthField, orderField}},
	example: "--column batch=A --column trim_percent=B",
	several: []field{widthField, orderField, countField},
	terms: []term{
		{batchField, 3, 0, false, "batch batchid batchname batchref charge"},
		{batchField, 2, 0, false, "id"},
		{batchField, 1, 0, false, "run runid plan planid job jobid lot name"},
		{trimField, 4, percent, false, "manualtrimpercent manualtrim% manualtrimpct"},
		{trimField, 3, percent, true, "trim trimloss waste loss sidetrim verschnitt manual"},
		{trimField, 2, percent, false, "trim trimloss waste loss sidetrim verschnitt"},
		{trimField, 1, percent, true, "-"},
		{stockField, 2, lengths, false, "stock stockid jumbo rawroll parent parentroll masterroll"},
		{stockField, 1, lengths, false, "stockwidth jumbowidth rawwidth parentwidth masterwidth deckle"},
		{piecesField, 1, lengths, false, "pieces cuts slits layout"},
		{patternField, 1, lengths, false, "pattern patterns patternid setting set schnittbild"},
		{widthField, 1, lengths, false, widthNames + " size sizes piecewidths width# size# cut# slit# piece# w#"},
		{orderField, 1, 0, false, "order orders orderid orderids order#"},
		{countField, 1, 0, false, "count across up qty# count# quantity#"},
		{rollsField, 3, pieces, false, "sets runs jumbos runlength repeats times"},
		{rollsField, 2, pieces, true, "- raw"},
		{rollsField, 1, pieces, false, "qty quantity"},
		{unitField, 1, 0, false, unitNames},
	},
}

// machineWords names each field by its path in a batch, or in a stock.
var machineWords = &vocabulary{
	noun:    "machine",
	maxRows: 1000,
	tooLong: "is over the limits of 100 stocks and 1,000 rows for a machine",
	fillers: "stock raw roll reel jumbo parent master machine of no number web schedule",
	needs:   [][]field{{widthField}},
	casual:  []field{idField},
	terms: []term{
		{idField, 1, 0, false, "id name stock code"},
		{widthField, 1, lengths, false, widthNames + " size deckle"},
		{"edge_trim", 1, lengths, false, "edgetrim edge randbeschnitt"},
		{"min_used", 1, lengths, false, "minused minusedwidth minimumused minwidth minimumwidth mindeckle minengagement"},
		{"max_used", 1, lengths, false, "maxused maxusedwidth maximumused maxwidth maximumwidth maxdeckle maxengagement usablewidth"},
		{"max_pieces", 1, pieces, false, "maxpieces maximumpieces maxrolls maxslits maxcuts knives maxknives"},
		{"cost", 1, money, false, "cost price kosten preis"},
		{"available", 1, pieces, false, "available availability instock instore onhand rolls reels bestand " + quantityNames},

		{unitField, 1, 0, false, unitNames + " units widthunit"},
		{"currency", 1, 0, false, "currency wahrung"},
		{"date", 1, 0, false, "date productionday"},
		{"change_cost", 1, money, false, "changecost changeovercost setupcost knifechangecost costperchange"},
		{"trim_cost", 1, money, false, "trimcost disposalcost wastecost"},
		{"kerf", 1, lengths, false, "kerf"},
		{"max_widths_per_pattern", 1, 0, false, "maxwidthsperpattern maxwidths"},
		{"narrow.below", 1, lengths, false, "narrowbelow"},
		{"narrow.max_per_pattern", 1, 0, false, "narrowmaxperpattern maxnarrow"},
		{"min_run", 1, pieces, false, "minrun minimumrun"},
		{"max_settings", 1, 0, false, "maxsettings"},
		{"time_limit_seconds", 1, 0, false, "timelimitseconds timelimits timelimit"},
		{"gap_limit", 1, percent, false, "gaplimit"},
		{"method", 1, 0, false, "method"},
		{"manual.trim_percent", 1, percent, false, "manualtrimpercent manualtrim"},
		{"web.length_m", 1, lengths, false, lengthNames},
		{"web.grammage_gsm", 1, grammages, false, grammageNames},
		{"schedule.start", 1, 0, false, "start starttime"},
		{"schedule.minutes_per_roll", 1, 0, false, "minutesperroll scheduleminutesperroll"},
		{"schedule.minutes_per_change", 1, 0, false, "minutesperchange scheduleminutesperchange"},
	},
}

// machineSheetNames are the sheets of a workbook that describe the machine.
const machineSheetNames = "machine machines stock stocks rawrolls jumbo jumbos parentrolls masterrolls settings costs parameters slitter winder maschine"
