package assignment

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

// Beyond these sizes HiGHS needs gigabytes, and finds no plan in useful time.
const (
	maxVariables = 100_000
	maxEntries   = 2_000_000
)

// model is the MILP of docs/model.md, in its notation. Index i is an item, t a
// source and j a raw roll, and cut[j] stands for Σt y[j][t].
type model struct {
	programme  programme
	dimensions dimensions
	problem    *method.Problem
	machine    *method.Machine // the only one
	unit       trim.Width      // of the widths in the engagement rows

	// The indices of the variables.
	n [][]int // n[j][i] is the pieces of i that are cut from j
	y [][]int // y[j][t] says that j is cut, from t
	z []int   // z[j] says that j has another setting than j−1; only where settings count
}

// build states the MILP. The dimensions must allow at least one roll.
func build(p *method.Problem, d dimensions) (*model, error) {
	m := &model{dimensions: d, problem: p, machine: &p.Machines[0], unit: unitOf(p.Batch)}
	for j := range d.rolls {
		m.addVariables(j)
		m.addOneStock(j)
		m.addEngagement(j)
		m.addTightening(j)
		if j > 0 {
			m.addSymmetry(j)
			m.addChange(j)
		}
		m.addResources(j)
		m.addMinRun(j)
		if len(m.programme.variables) > maxVariables || m.programme.entries > maxEntries {
			return nil, tooLarge(d.rolls)
		}
	}
	m.addProduction()
	m.addAvailability()
	m.addMaxSettings()
	return m, nil
}

// unitOf returns the batch's unit, or the power of ten below it that makes every width whole.
func unitOf(b *trim.Batch) trim.Width {
	divisor := method.GCD(trim.Width(math.Pow10(trim.Places)), b.Kerf)
	for _, order := range b.Orders {
		divisor = method.GCD(divisor, order.Width)
	}
	for _, stock := range b.Stock {
		divisor = method.GCD(divisor, stock.MinUsed)
		divisor = method.GCD(divisor, stock.MaxUsed)
	}
	unit := trim.Width(1)
	for divisor%(unit*10) == 0 {
		unit *= 10
	}
	return unit
}

// kerfed returns a piece's width, or an end of the engagement range, with one kerf added.
func (m *model) kerfed(width trim.Width) int64 { return int64((width + m.problem.Batch.Kerf) / m.unit) }

// cut returns the terms of coefficient × cut[j].
func (m *model) cut(coefficient, j int) []term { return eachTimes(coefficient, m.y[j]) }

func (m *model) addVariables(j int) {
	n := make([]int, len(m.problem.Items))
	for i, most := range m.dimensions.piecesOfItem {
		n[i] = m.programme.add(variable{name: named("n", i, j), upper: most, integer: true})
	}
	y := make([]int, len(m.problem.Sources))
	for t, source := range m.problem.Sources {
		y[t] = m.programme.add(variable{name: named("y", int(source.Stock), j), profit: -source.Cost, upper: 1, integer: true})
	}
	z := -1
	if j > 0 && m.problem.CountsSettings() {
		most := 1
		if j+m.machine.MinRun > m.dimensions.rolls {
			most = 0 // no run that starts here is long enough
		}
		z = m.programme.add(variable{name: named("z", j), profit: -m.machine.ChangeCost, upper: most, integer: true})
	}
	m.n = append(m.n, n)
	m.y = append(m.y, y)
	m.z = append(m.z, z)
}

// addOneStock adds cut[j] ≤ 1, as an equality for the rolls that every plan cuts.
func (m *model) addOneStock(j int) {
	if j < m.dimensions.fewestRolls {
		m.programme.exactly(named("one_stock", j), 1, m.cut(1, j)...)
	} else {
		m.programme.atMost(named("one_stock", j), 1, m.cut(1, j)...)
	}
}

// addEngagement adds, with a kerf on every width,
//
//	Σt min_used[t]·y[j][t] ≤ Σi width[i]·n[j][i] ≤ Σt max_used[t]·y[j][t]
func (m *model) addEngagement(j int) {
	var belowLeast, aboveMost []term
	for i, item := range m.problem.Items {
		belowLeast = append(belowLeast, times(-m.kerfed(item.Width), m.n[j][i]))
		aboveMost = append(aboveMost, times(m.kerfed(item.Width), m.n[j][i]))
	}
	for t, source := range m.problem.Sources {
		stock := &m.problem.Batch.Stock[source.Stock]
		belowLeast = append(belowLeast, times(m.kerfed(stock.MinUsed), m.y[j][t]))
		aboveMost = append(aboveMost, times(-m.kerfed(stock.MaxUsed), m.y[j][t]))
	}
	mostCounted := slices.Max(m.dimensions.piecesOnSource) + 1 // the pieces, and one y
	m.programme.notPositive("min_used", j, mostCounted, belowLeast)
	m.programme.notPositive("max_used", j, mostCounted, aboveMost)
}

// addTightening gives a cut roll at least one piece, and as many as min_used takes of the widest.
func (m *model) addTightening(j int) {
	widest := m.kerfed(m.problem.Items[0].Width)
	terms := eachTimes(-1, m.n[j])
	for t, source := range m.problem.Sources {
		fewest := method.CeilDiv(m.kerfed(m.problem.Batch.Stock[source.Stock].MinUsed), widest)
		terms = append(terms, times(max(1, fewest), m.y[j][t]))
	}
	m.programme.atMost(named("tightening", j), 0, terms...)
}

// addSymmetry sorts the rolls by their number of pieces, falling. That loses no optimum:
// rolls of one setting tie, so they can stay together. With the tightening row it puts
// uncut rolls last.
func (m *model) addSymmetry(j int) {
	m.programme.atMost(named("symmetry", j), 0, append(eachTimes(1, m.n[j]), eachTimes(-1, m.n[j-1])...)...)
}

// addChange forces z[j] to 1 if a count differs from the roll before. The step to an
// uncut roll moves no knife, so it is left out:
//
//	n[j][i] − n[j−1][i] ≤ M[i]·z[j]
//	n[j−1][i] − n[j][i] ≤ M[i]·z[j] + M[i]·(1 − cut[j])
func (m *model) addChange(j int) {
	if !m.problem.CountsSettings() {
		return
	}
	for i, most := range m.dimensions.piecesOfItem {
		now := m.n[j][i]
		before := m.n[j-1][i]
		changed := times(-most, m.z[j])
		m.programme.atMost(named("change_up", i, j), 0, times(1, now), times(-1, before), changed)
		m.programme.atMost(named("change_down", i, j), most, append(m.cut(most, j), times(1, before), times(-1, now), changed)...)
	}
}

// addProduction adds Σj n[j][i] = Min + Σ s, with a surplus variable s for each tier.
func (m *model) addProduction() {
	for i, item := range m.problem.Items {
		var terms []term
		for _, n := range m.n {
			terms = append(terms, times(1, n[i]))
		}
		for _, tier := range item.Tiers {
			surplus := m.programme.add(variable{name: named("s", tier.Order), profit: tier.Value, upper: tier.Count})
			terms = append(terms, times(-1, surplus))
		}
		m.programme.exactly(named("production", i), item.Min, terms...)
	}
}

// addAvailability adds Σj y[j][t] ≤ available for each limited stock.
func (m *model) addAvailability() {
	for t, source := range m.problem.Sources {
		available := m.problem.Totals[m.problem.Stocks[source.Stock]]
		if available == method.Unlimited {
			continue
		}
		var terms []term
		for _, y := range m.y {
			terms = append(terms, times(1, y[t]))
		}
		m.programme.atMost(named("availability", int(source.Stock)), available, terms...)
	}
}

// solution reads the values of the variables, as one run for each cut roll.
func (m *model) solution(values []float64) method.Solution {
	var s method.Solution
	for j := range m.dimensions.rolls {
		var lanes method.Lanes
		for i, n := range m.n[j] {
			if count := int32(math.Round(values[n])); count > 0 {
				lanes = append(lanes, method.Lane{Item: int32(i), Count: count})
			}
		}
		for t, y := range m.y[j] {
			if math.Round(values[y]) == 1 {
				s = append(s, method.Run{Setting: lanes, Lanes: lanes, Source: int32(t), Rolls: 1})
			}
		}
	}
	return s
}
