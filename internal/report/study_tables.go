package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/manual"
)

// heading names what the study is grouped by.
func (s study) heading() string { return cmp.Or(plain(s.Step.Label()), string(s.Step)) }

func (s study) name(p manual.Period) string {
	if s.Step.Label() == "" {
		return s.Step.Name(p.Start)
	}
	return cmp.Or(plain(p.Name), "(none)")
}

// title is the heading at the top of a column. A label keeps its own spelling.
func (s study) title() string {
	heading := s.heading()
	if s.Step.Label() != "" {
		return heading
	}
	return strings.ToUpper(heading[:1]) + heading[1:]
}

func (s study) periods() *grid {
	g := s.comparison(s.title(), s.Periods, s.name, s.Step.Label() == "")
	g.Totalled = len(s.Periods) > 1
	if g.Totalled {
		g.add(s.row("Total", s.total, nil)...)
	}
	return g.compact()
}

// comparison has a row for each part, and columns that compact drops where they say nothing.
func (s study) comparison(heading string, parts []manual.Period, name func(manual.Period) string, accumulate bool) *grid {
	g := newGrid("", ">Plans", ">Trim of all", ">All with remnants", ">Compared", ">On baseline", ">Deckle", ">With remnants",
		">As compared", ">By hand", ">Points saved", ">Width saved", ">Accumulated", ">Weight saved", ">Area saved", ">Money saved")
	g.Headings[0].Title = heading
	metres := 0.0
	for _, p := range parts {
		metres += p.MetresSaved()
		g.add(s.row(name(p), p, onlyIf(accumulate && s.total.Sized == 0, totalOver(p.Compared, metres)))...)
	}
	return g
}

// negligibleMM is more than the error of adding up widths in floating point.
const negligibleMM = 1e-3

func (s study) row(name string, p manual.Period, accumulated *float64) []string {
	someLeftOut := s.total.Compared < s.total.Planned
	planned := ""
	if someLeftOut {
		planned = strconv.Itoa(p.Planned)
	}
	b := balance{}
	compared := p.PointsSaved() != nil
	if compared {
		b = balanceOf(p)
	}
	// Mostly Deckle is compared by its trim, or by its trim with remnants, and no further column is needed.
	adjusted := s.total.ShortMM > 0 || s.total.RemnantMM-s.total.KeptBeyondMM > negligibleMM
	money := ""
	if saved := s.savedMoney(p); saved != nil {
		money = fixed(saved, 0, brief(s.Savings[0].Currency))
	}
	return []string{
		name, planned, fixed(onlyIf(someLeftOut, p.PlannedTrimPercent()), 3, "%"),
		fixed(onlyIf(someLeftOut && s.total.PlannedRemnantMM > 0, p.PlannedWithRemnantsPercent()), 3, "%"),
		strconv.Itoa(p.Compared), unlessZero(p.OnBaseline),
		fixed(onlyIf(compared, &b.trim), 3, "%"), fixed(onlyIf(s.total.RemnantMM > 0, p.WithRemnantsPercent()), 3, "%"),
		fixed(onlyIf(compared && adjusted, &b.ours), 3, "%"),
		fixed(onlyIf(compared, &b.byHand), 3, "%"), fixed(onlyIf(compared, &b.saved), 3, ""),
		fixed(onlyIf(p.Sized == 0, totalOver(p.Compared, p.MetresSaved())), 2, "m"), fixed(accumulated, 2, "m"),
		fixed(totalOver(p.Weighed, p.KgSaved()), 0, "kg"), fixed(onlyIf(p.SavedM2 != 0, &p.SavedM2), 0, "m²"), money,
	}
}

func onlyIf(when bool, value *float64) *float64 {
	if !when {
		return nil
	}
	return value
}

// materials names the units of material.
var materials = map[string]string{"mm": "width", "kg": "weight", "m2": "area"}

func (s study) machines() *grid {
	g := newGrid(append([]string{"Machine", ">Batches", ">Raw rolls", ">Material", ">Trim", ">With remnants"}, asCutHeadings...)...)
	remnants := slices.ContainsFunc(s.Machines, func(m manual.MachineTrim) bool { return m.Remnant > 0 })
	for _, m := range s.Machines {
		material := fixed(&m.Material, 0, strings.Replace(m.Unit, "2", "²", 1))
		if m.Unit == "mm" {
			material = fixed(new(m.Material/1000), 2, "m wide")
		}
		cells := []string{
			plain(m.Machine), strconv.Itoa(m.Batches), strconv.Itoa(m.Rolls), material,
			fixed(m.TrimPercent(), 3, "%"), fixed(onlyIf(remnants, m.WithRemnantsPercent()), 3, "%"),
		}
		g.add(append(cells, asCutCells(m.Cut)...)...)
	}
	return g.compact()
}

func (s study) sections() []section {
	var sections []section
	if s.total.Cut.Rolls > 0 {
		sections = append(sections, section{"Trim as cut", s.asCut()})
	}
	if s.Short.Orders > 0 {
		sections = append(sections, s.shortOrders())
	}
	if len(s.Units) > 1 {
		g := s.comparison("Measured by", s.Units, func(p manual.Period) string { return materials[p.Name] }, false)
		sections = append(sections, section{"Trim by measure of material", g.compact()})
	}
	if len(s.Machines) > 0 {
		sections = append(sections, section{"Trim by machine", s.machines()})
	}
	if len(s.Savings) > 1 {
		sections = append(sections, section{"Money saved on raw rolls", s.savings()})
	}
	if len(s.Profits) > 0 {
		g := newGrid("Currency", ">Batches", ">Deckle", ">By hand", ">Gain")
		for _, p := range s.Profits {
			cells := []string{currencyName(p), strconv.Itoa(p.Batches)}
			g.add(append(cells, amounts(p.Profit, p.Manual, p.Profit.Sub(p.Manual))...)...)
		}
		sections = append(sections, section{"Profit against valid manual plans", g})
	}
	if len(s.WorstTrim) > 0 {
		sections = append(sections, section{"Worst trim", outliers(s.WorstTrim)})
	}
	if len(s.WidestGaps) > 0 {
		title := fmt.Sprintf("Widest open gaps, of %s not proved optimal", counted(s.Open, "plan"))
		sections = append(sections, section{title, outliers(s.WidestGaps)})
	}
	return sections
}

func currencyName(p manual.Profits) string {
	if p.Unit == "kg" || p.Unit == "m2" {
		return "none given (material in " + p.Unit + ")"
	}
	return cmp.Or(plain(p.Currency), "none given (widths in "+p.Unit+")")
}

func outliers(list []manual.Outlier) *grid {
	g := newGrid("Batch", "Date", ">Trim", ">By hand", ">Gap", ">Solve time")
	for _, o := range list {
		byHand := fixed(o.ManualTrimPercent, 3, "%")
		gap := "no bound"
		if o.OnBaseline {
			byHand = "baseline " + byHand
		}
		if o.Gap != nil {
			gap = gapPercent(*o.Gap)
			if *o.Gap == 0 {
				gap = "optimal"
			}
		}
		g.add(plain(o.BatchID), o.Date.Format(time.DateOnly), fixed(&o.TrimPercent, 3, "%"), byHand, gap, fixed(&o.Seconds, 2, "s"))
	}
	return g.compact()
}
