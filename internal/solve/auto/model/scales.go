package model

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// These tolerances are shares of all the money in a problem.
const (
	// finestStep is the least difference in cost that a search can tell from none.
	finestStep = 2e-11
	// proofTolerance is the LP solvers' own tolerance, by which a proof may miss.
	proofTolerance = 1e-9
	// sumError is more than the rounding error of adding up a solution's cost.
	sumError = 1e-13
)

// Scales are the magnitudes of a problem's amounts, and the tolerances that follow
// from them. Tuning is stated in these, so that it suits any currency and unit.
type Scales struct {
	// Step is the least by which a better solution is better.
	Step float64
	// Tolerance is by how much a proof may miss. It is 0 unless the problem's step is too fine for floating point.
	Tolerance float64
	// RoundingError is the most that floating point can have changed a cost.
	RoundingError float64

	// RollWorth is the most money that one roll or one lane moves.
	RollWorth float64
	// ChangeCost is that of the dearest machine.
	ChangeCost float64
	// SettingWorth is what the heuristics take a setting to be worth: its cost, or an
	// estimate of its shadow price where the number of settings is limited.
	SettingWorth float64

	// These are the extremes over all sources.
	LeastRollCost    float64
	LeastCostPerSize float64
	MinSize          int64
	MaxSize          int64
	shortestRun      int
}

// CutoffFor returns the cutoff for solutions better than one of the given cost.
func (s *Scales) CutoffFor(cost float64) float64 { return cost - s.Step + s.RoundingError }

// CostScale is the cost of a roll and a change, for relative tolerances. It is never 0.
func (s *Scales) CostScale() float64 { return max(s.RollWorth+s.ChangeCost, s.Step) }

// RollsSetTheCost reports whether the cost is the number of rolls alone, or does
// not depend on it. Rounding the bound then does as much as fixing that number,
// which would leave the relaxation indifferent to waste.
func (s *Scales) RollsSetTheCost() bool {
	onlyRollsCost := s.ChangeCost == 0 && s.RollWorth == s.LeastRollCost && s.Step >= s.LeastRollCost
	return s.RollWorth == 0 || onlyRollsCost
}

// measure sets the scales, and what each item's material costs.
func (m *Model) measure(root *Subproblem) {
	m.shortestRun = unlimited
	for _, machine := range m.Problem.Machines {
		m.ChangeCost = max(m.ChangeCost, machine.ChangeCost)
		m.shortestRun = min(m.shortestRun, machine.MinRun)
	}
	m.measureSources()
	money := m.measureItems(root)
	m.setTolerances(money)
	m.setSettingWorth(root)
}

// measureSources sets the extremes of the sources, and each item's UnitCost and credit.
func (m *Model) measureSources() {
	const unset = math.MaxFloat64
	m.LeastRollCost = unset
	m.LeastCostPerSize = unset
	m.MinSize = math.MaxInt64
	for i := range m.Items {
		m.Items[i].UnitCost = unset
	}
	for _, group := range m.Groups {
		for _, k := range group.Sources {
			source := &m.Problem.Sources[k]
			costPerSize := source.Cost / float64(source.Deckle.MaxSize)
			m.LeastRollCost = min(m.LeastRollCost, source.Cost)
			m.LeastCostPerSize = min(m.LeastCostPerSize, costPerSize+source.SizeCost)
			m.RollWorth = max(m.RollWorth, source.Cost+source.SizeCost*float64(source.Deckle.MaxSize))
			m.MinSize = min(m.MinSize, source.Deckle.MinSize)
			m.MaxSize = max(m.MaxSize, source.Deckle.MaxSize)
			for _, lane := range m.Families[group.Family].Lanes {
				item := &m.Items[lane.Item]
				laneCost := costPerSize*float64(item.Size) + item.Cost(source)
				item.UnitCost = min(item.UnitCost, laneCost/float64(item.Yield(source)))
				item.credit = max(item.credit, -item.Cost(source))
			}
		}
	}
	if len(m.Groups) == 0 {
		m.LeastRollCost = 0
		m.LeastCostPerSize = 0
		m.MaxSize = 1
	}
	for i := range m.Items {
		if item := &m.Items[i]; item.UnitCost == unset { // no source takes it
			item.UnitCost = 0
		}
	}
}

// measureItems raises RollWorth to what a lane can earn, and returns roughly all the money that a solution can move.
func (m *Model) measureItems(root *Subproblem) (money float64) {
	money = m.RollWorth + m.ChangeCost*float64(len(m.Items))
	for i, item := range m.Items {
		money += math.Abs(item.UnitCost) * float64(root.Demands[i].Need)
		m.RollWorth = max(m.RollWorth, item.credit)
		for _, tier := range item.Tiers {
			m.RollWorth = max(m.RollWorth, math.Abs(tier.Value)*float64(min(item.MostYield, tier.Count)))
			money += math.Abs(tier.Value) * float64(tier.Count)
		}
	}
	return money
}

// setTolerances keeps the problem's exact step where floating point resolves it. Where
// it does not, the step and the tolerance each take at most half of method.Precision.
func (m *Model) setTolerances(money float64) {
	const most = method.Precision / 2
	exactStep := m.Problem.Step.Float64()
	m.Step = max(exactStep, min(finestStep*money, most))
	if m.Step == 0 {
		m.Step = 1 // every plan costs nothing
	}
	if tolerance := min(proofTolerance*money, most); tolerance > exactStep {
		m.Tolerance = tolerance
	}
	m.RoundingError = min(m.Step/2, sumError*money+proofTolerance*m.Step)
}

func (m *Model) setSettingWorth(root *Subproblem) {
	m.SettingWorth = m.ChangeCost
	for _, count := range root.Settings {
		if count.Hi != unlimited {
			materialPerSetting := m.LeastCostPerSize * root.UnmetSize() / float64(max(1, count.Hi))
			byRolls := m.params.SettingWorthInRolls * m.RollWorth
			byMaterial := m.params.SettingWorthInMaterial * materialPerSetting
			m.SettingWorth = max(m.SettingWorth, m.Step, byRolls, byMaterial)
		}
	}
}
