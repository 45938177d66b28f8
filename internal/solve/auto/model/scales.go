package model

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// Shares of the money in a problem. Floating point cannot resolve a step that is too fine for it.
const (
	finestStep     = 2e-11 // that a search can tell from none
	proofTolerance = 1e-9  // the LP solvers' own
	sumError       = 1e-13 // of adding up a solution's cost
)

// Under a limit on the settings, one is reckoned worth at least these shares of a
// roll, and of the material that an average setting must cut.
const (
	worthPerRoll     = 0.25
	worthPerMaterial = 0.005
)

// Scales are the sizes of a problem's amounts, and the tolerances that follow.
type Scales struct {
	Step          float64 // a better solution is better by this at least
	Tolerance     float64 // by which a proof may miss a step that is too fine
	RoundingError float64 // of a cost, from rounding

	RollWorth  float64 // the most money that one roll or lane moves
	ChangeCost float64 // on the dearest machine
	// SettingWorth is what the heuristics reckon a setting to be worth: its cost,
	// or something like it where only their number is limited.
	SettingWorth float64

	LeastRollCost    float64 // cost of a roll
	LeastCostPerSize float64 // least cost of a unit of size
	MinSize, MaxSize int64   // sizes of a pattern, over all sources
	shortestRun      int     // that any machine allows
}

// CutoffFor returns the cutoff for solutions better than one of the given cost.
func (s *Scales) CutoffFor(cost float64) float64 { return cost - s.Step + s.RoundingError }

// CostScale is the scale of the costs; it is never 0.
func (s *Scales) CostScale() float64 { return max(s.RollWorth+s.ChangeCost, s.Step) }

// RollsSetTheCost reports whether the cost is the number of rolls alone, or does
// not depend on it. Rounding the bound then does as much as fixing that number,
// which would leave the relaxation indifferent to waste.
func (s *Scales) RollsSetTheCost() bool {
	return s.RollWorth == 0 || (s.ChangeCost == 0 && s.RollWorth == s.LeastRollCost && s.Step >= s.LeastRollCost)
}

func (m *Model) measure(root *Subproblem) {
	m.shortestRun = unlimited
	for _, machine := range m.Problem.Machines {
		m.ChangeCost = max(m.ChangeCost, machine.ChangeCost)
		m.shortestRun = min(m.shortestRun, machine.MinRun)
	}
	m.measureSources()
	money := m.RollWorth + m.ChangeCost*float64(len(m.Items))
	for i, it := range m.Items {
		money += math.Abs(it.UnitCost) * float64(root.Demands[i].Need)
		m.RollWorth = max(m.RollWorth, it.credit)
		for _, tier := range it.Tiers {
			m.RollWorth = max(m.RollWorth, math.Abs(tier.Value)*float64(min(it.MostYield, tier.Count)))
			money += math.Abs(tier.Value) * float64(tier.Count)
		}
	}
	step := m.Problem.Step.Float64()
	m.Step = max(step, min(finestStep*money, method.Precision/2))
	if m.Step == 0 {
		m.Step = 1 // every plan costs nothing
	}
	if loose := min(proofTolerance*money, method.Precision/2); loose > step {
		m.Tolerance = loose
	}
	m.RoundingError = min(m.Step/2, sumError*money+proofTolerance*m.Step)

	m.SettingWorth = m.ChangeCost
	for _, count := range root.Settings {
		if count.Hi != unlimited {
			material := m.LeastCostPerSize * root.UnmetSize() / float64(max(1, count.Hi))
			m.SettingWorth = max(m.SettingWorth, worthPerRoll*m.RollWorth, m.Step, worthPerMaterial*material)
		}
	}
}

func (m *Model) measureSources() {
	m.LeastRollCost = math.MaxFloat64
	m.LeastCostPerSize = math.MaxFloat64
	m.MinSize = math.MaxInt64
	for i := range m.Items {
		m.Items[i].UnitCost = math.MaxFloat64
	}
	for _, group := range m.Groups {
		for _, k := range group.Sources {
			s := &m.Problem.Sources[k]
			perSize := s.Cost / float64(s.Deckle.MaxSize)
			m.LeastRollCost = min(m.LeastRollCost, s.Cost)
			m.LeastCostPerSize = min(m.LeastCostPerSize, perSize+s.SizeCost)
			m.MinSize = min(m.MinSize, s.Deckle.MinSize)
			m.RollWorth = max(m.RollWorth, s.Cost+s.SizeCost*float64(s.Deckle.MaxSize))
			m.MaxSize = max(m.MaxSize, s.Deckle.MaxSize)
			for _, lane := range m.Families[group.Family].Lanes {
				it := &m.Items[lane.Item]
				it.UnitCost = min(it.UnitCost, (perSize*float64(it.Size)+it.Cost(s))/float64(it.Yield(s)))
				it.credit = max(it.credit, -it.Cost(s))
			}
		}
	}
	if m.MaxSize == 0 {
		m.LeastRollCost = 0
		m.LeastCostPerSize = 0
		m.MaxSize = 1
	}
	for i := range m.Items {
		if it := &m.Items[i]; it.UnitCost == math.MaxFloat64 {
			it.UnitCost = 0 // no source takes it
		}
	}
}
