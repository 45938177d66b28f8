package manual

import (
	"time"

	"github.com/deckle/deckle/trim"
)

// Study compares Deckle's plans in a scope with manual practice.
type Study struct {
	Scope
	Step    Step
	Periods []Period // those with a plan, in order
	Profits []Profits

	Units    []Period      // the same plans by their unit of material, which is the Name
	Machines []MachineTrim // of the batches that list machines, or name one in a label

	Flagged   int // manual plans that break a rule
	Unplanned int // batches without a plan
	Open      int // plans not proved optimal

	WorstTrim, WidestGaps []Outlier

	Savings   []Saving // for each currency, the one of most batches first
	Short     Shortage
	Continued int // plans left out because another batch took over their shift
}

// Saving is what the material saved would have cost, in one currency.
type Saving struct {
	Currency  string // empty for the batches that name none
	Batches   int    // compared, and with a price for their raw rolls
	StockCost float64
	Saved     float64
}

// Shortage is what the plans of a study leave short.
type Shortage struct {
	Plans, Orders int
	Unassessed    int          // plans of an earlier release, whose saving takes no account of it
	Worst         []ShortOrder // those that lack the largest share
}

// ShortOrder is an order that a plan does not fill.
type ShortOrder struct {
	BatchID           string
	Date              time.Time
	OrderID, Customer string
	Measure           string // rolls, m or kg
	Ordered, Short    float64
}

// AsCut sets what the record holds beside the plans of the same batches and machines.
// Its percentages are those of its fields in mm, as in a Period.
type AsCut struct {
	PlannedRolls, Rolls int

	PlannedMaterialMM, PlannedTrimMM float64
	MaterialMM, TrimMM               float64
}

// PlannedTrimPercent is the trim of those plans, or nil if nothing has been recorded.
func (c AsCut) PlannedTrimPercent() *float64 { return percentOf(c.PlannedTrimMM, c.PlannedMaterialMM) }

// TrimPercent is the trim of the raw rolls recorded as cut, or nil if there are none.
func (c AsCut) TrimPercent() *float64 { return percentOf(c.TrimMM, c.MaterialMM) }

func (c *AsCut) add(d AsCut) {
	c.PlannedRolls += d.PlannedRolls
	c.Rolls += d.Rolls
	c.PlannedMaterialMM += d.PlannedMaterialMM
	c.PlannedTrimMM += d.PlannedTrimMM
	c.MaterialMM += d.MaterialMM
	c.TrimMM += d.TrimMM
}

// Period adds up the plans of one step of time, or of one value of a label.
//
// Its percentages are those of its fields in mm. For plans that measure material
// in kilograms or square metres, those hold the same share of the raw rolls'
// width, so that no width is ever added to a weight or an area.
type Period struct {
	Start time.Time
	Name  string // of the label's value; empty for the batches without one

	Planned                                            int
	PlannedMaterialMM, PlannedTrimMM, PlannedRemnantMM float64

	// The rest covers only the planned batches that have a manual figure.
	Compared, OnBaseline                        int
	MaterialMM, TrimMM, RemnantMM, ManualTrimMM float64
	Weighed                                     int // have a weight, and so count in the kilograms
	TrimKg, ManualTrimKg                        float64
	// What the plans keep as remnants beyond the manual plans' own. It is no saving.
	KeptBeyondMM, KeptBeyondKg float64

	Sized   int     // measure material in kilograms or square metres
	SavedM2 float64 // by those that measure it in square metres

	// What the plans' lead owes to leaving orders short. It is no saving either.
	ShortMM, ShortKg float64

	Priced     int     // have a price for their raw rolls, and so count in the money
	SavedMoney float64 // means something only in a Study with one currency

	Cut AsCut `db:"-"` // of all plans, compared or not
}

// MachineTrim adds up what one machine cuts in one unit of material.
type MachineTrim struct {
	Machine, Unit           string // mm, kg or m2
	Batches, Rolls          int
	Material, Trim, Remnant float64

	Cut AsCut `db:"-"`
}

// Profits adds up the batches of one currency whose manual plans are valid.
type Profits struct {
	Currency       string
	Unit           string // only without a currency, where money may be a width, a weight or an area
	Batches        int
	Profit, Manual trim.Decimal
}

// Outlier is a plan that deserves a look.
type Outlier struct {
	BatchID           string
	Date              time.Time
	TrimPercent       float64
	ManualTrimPercent *float64
	OnBaseline        bool
	Gap               *float64
	Seconds           float64
}

// Total adds up all plans.
func (s *Study) Total() (total Period) {
	parts := s.Units // within a unit, periods weigh by their material and not by their width
	if len(parts) == 0 {
		parts = s.Periods
	}
	for _, p := range parts {
		total.add(p)
	}
	return total
}

func (p *Period) add(q Period) {
	p.Planned += q.Planned
	p.PlannedMaterialMM += q.PlannedMaterialMM
	p.PlannedTrimMM += q.PlannedTrimMM
	p.PlannedRemnantMM += q.PlannedRemnantMM
	p.Compared += q.Compared
	p.OnBaseline += q.OnBaseline
	p.MaterialMM += q.MaterialMM
	p.TrimMM += q.TrimMM
	p.RemnantMM += q.RemnantMM
	p.ManualTrimMM += q.ManualTrimMM
	p.Weighed += q.Weighed
	p.TrimKg += q.TrimKg
	p.ManualTrimKg += q.ManualTrimKg
	p.KeptBeyondMM += q.KeptBeyondMM
	p.KeptBeyondKg += q.KeptBeyondKg
	p.Sized += q.Sized
	p.SavedM2 += q.SavedM2
	p.ShortMM += q.ShortMM
	p.ShortKg += q.ShortKg
	p.Priced += q.Priced
	p.SavedMoney += q.SavedMoney
	p.Cut.add(q.Cut)
}

// Merge adds up neighbouring periods of one Start and Name, such as those of different units.
func Merge(parts []Period) (merged []Period) {
	for _, p := range parts {
		if last := len(merged) - 1; last >= 0 && merged[last].Start.Equal(p.Start) && merged[last].Name == p.Name {
			merged[last].add(p)
		} else {
			merged = append(merged, p)
		}
	}
	return merged
}

// PlannedWithRemnantsPercent is PlannedTrimPercent if the remnants were thrown away.
func (p Period) PlannedWithRemnantsPercent() *float64 {
	return percentOf(p.PlannedTrimMM+p.PlannedRemnantMM, p.PlannedMaterialMM)
}

// WithRemnantsPercent is TrimPercent if the remnants were thrown away.
func (p Period) WithRemnantsPercent() *float64 { return percentOf(p.TrimMM+p.RemnantMM, p.MaterialMM) }

// PlannedTrimPercent is the trim of all plans, or nil if none cuts anything.
func (p Period) PlannedTrimPercent() *float64 { return percentOf(p.PlannedTrimMM, p.PlannedMaterialMM) }

// TrimPercent is the trim of the compared plans, or nil if there are none.
func (p Period) TrimPercent() *float64 { return percentOf(p.TrimMM, p.MaterialMM) }

// ManualTrimPercent is the manual trim of the same batches, with the same weights.
func (p Period) ManualTrimPercent() *float64 { return percentOf(p.ManualTrimMM, p.MaterialMM) }

// PointsSaved is ManualTrimPercent − TrimPercent, less the remnants and the short delivery that are no saving.
func (p Period) PointsSaved() *float64 { return percentOf(p.SavedMM(), p.MaterialMM) }

// PointsShort is the part of the plans' lead that is no saving, because they leave orders short.
func (p Period) PointsShort() *float64 { return percentOf(p.ShortMM, p.MaterialMM) }

// SavedMM is PointsSaved of the raw rolls' width.
func (p Period) SavedMM() float64 { return p.ManualTrimMM - p.TrimMM - p.KeptBeyondMM - p.ShortMM }

// MetresSaved is the saving as a width of raw roll.
func (p Period) MetresSaved() float64 { return p.SavedMM() / 1000 }

// KgSaved is the saving on the weighed batches.
func (p Period) KgSaved() float64 { return p.ManualTrimKg - p.TrimKg - p.KeptBeyondKg - p.ShortKg }

// TrimPercent is the machine's trim, or nil if it cuts nothing.
func (m MachineTrim) TrimPercent() *float64 { return percentOf(m.Trim, m.Material) }

// WithRemnantsPercent is TrimPercent if the remnants were thrown away.
func (m MachineTrim) WithRemnantsPercent() *float64 { return percentOf(m.Trim+m.Remnant, m.Material) }

func percentOf(part, whole float64) *float64 {
	if whole == 0 {
		return nil
	}
	return new(100 * part / whole)
}
