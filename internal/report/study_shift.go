package report

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/deckle/deckle/internal/manual"
)

// moneyPlaces is how many decimal places a saving in money has.
const moneyPlaces = 2

// asCutHeadings head the cells that asCutCells gives.
var asCutHeadings = []string{">Rolls cut", ">As planned", ">As cut"}

// asCutTitle warns of an unfinished plan, whose first rolls may well be its best.
func asCutTitle(c manual.AsCut) string {
	if c.Rolls < c.PlannedRolls {
		return "Trim as cut so far"
	}
	return "Trim as cut"
}

// asCutCells are empty where nothing has been recorded.
func asCutCells(c manual.AsCut) []string {
	if c.Rolls == 0 {
		return make([]string, len(asCutHeadings))
	}
	return []string{
		fmt.Sprintf("%d of %d", c.Rolls, c.PlannedRolls),
		fixed(c.PlannedTrimPercent(), pointPlaces, "%"), fixed(c.TrimPercent(), pointPlaces, "%"),
	}
}

// asCut has a row for each period with a record.
func (s study) asCut() *grid {
	g := newGrid(append([]string{""}, asCutHeadings...)...)
	g.Headings[0].Title = s.title()
	for _, p := range s.Periods {
		if p.Cut.Rolls > 0 {
			g.add(append([]string{s.name(p)}, asCutCells(p.Cut)...)...)
		}
	}
	g.Totalled = len(g.Rows) > 1
	if g.Totalled {
		g.add(append([]string{"Total"}, asCutCells(s.total.Cut)...)...)
	}
	return g
}

func (s study) savings() *grid {
	g := newGrid("Currency", ">Batches", ">Cost of raw rolls", ">Saved")
	for _, saving := range s.Savings {
		g.add(cmp.Or(plain(saving.Currency), "none given"), strconv.Itoa(saving.Batches),
			fixed(&saving.StockCost, moneyPlaces, ""), fixed(&saving.Saved, moneyPlaces, ""))
	}
	return g
}

// savedMoney is a period's saving, or nil if it has no prices or the study several currencies.
func (s study) savedMoney(p manual.Period) *float64 {
	return onlyIf(len(s.Savings) == 1, totalOver(p.Priced, p.SavedMoney))
}

func (s study) shortOrders() section {
	g := newGrid("Batch", "Date", "Order", "Customer", ">Ordered", ">Short")
	for _, o := range s.Short.Worst {
		g.add(plain(o.BatchID), o.Date.Format(time.DateOnly), plain(o.OrderID), plain(o.Customer),
			inMeasure(o.Ordered, o.Measure), inMeasure(o.Short, o.Measure))
	}
	title := "Orders left short"
	if shown := len(s.Short.Worst); shown < s.Short.Orders {
		title += fmt.Sprintf(": the worst %d of %d", shown, s.Short.Orders)
	}
	return section{Title: title, Grid: g.compact()}
}

func inMeasure(amount float64, measure string) string {
	if measure == "rolls" {
		return counted(int(amount), "roll")
	}
	return rounded(amount, 1) + " " + measure
}

// shiftFindings say in sentences what the tiles of a page give beside the comparison.
func (s study) shiftFindings() []string {
	var lines []string
	for _, saving := range s.Savings {
		sentence := "On %s with prices, it saves %s in raw rolls."
		if saving.Saved < 0 {
			sentence = "On %s with prices, it spends %s more on raw rolls."
		}
		amount := fixed(new(math.Abs(saving.Saved)), moneyPlaces, plain(saving.Currency))
		lines = append(lines, fmt.Sprintf(sentence, counted(saving.Batches, "batch"), amount))
	}
	cut := s.total.Cut
	if cut.TrimPercent() != nil && cut.PlannedTrimPercent() != nil {
		lines = append(lines, fmt.Sprintf("%s is %s against %s as planned, with %d of those plans' %s recorded.",
			asCutTitle(cut), percent(*cut.TrimPercent()), percent(*cut.PlannedTrimPercent()), cut.Rolls, counted(cut.PlannedRolls, "raw roll")))
	}
	return lines
}
