package assignment

import (
	"fmt"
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

// model is the MILP of docs/model.md. Index i is an item, t a source
// and j a raw roll:
//
//	n[j][i]  pieces of i cut from j
//	y[j][t]  j is cut, from t
//	z[j]     j has another setting than j−1; only where settings count
type model struct {
	programme
	shape
	problem *method.Problem
	machine *method.Machine // the only one
	unit    trim.Width      // of the engagement rows
	n, y    [][]int
	z       []int
}

// build needs a shape with at least one roll.
func build(p *method.Problem, s shape) (*model, error) {
	m := &model{shape: s, problem: p, machine: &p.Machines[0], unit: unitOf(p.Batch)}
	for j := range m.rolls {
		m.addVariables(j)
		m.addRoll(j)
		if j > 0 {
			m.addSuccession(j)
		}
		m.addResources(j)
		m.addMinRun(j)
		if len(m.variables) > maxVariables || m.entries > maxEntries {
			return nil, m.tooLarge()
		}
	}
	m.addProduction()
	m.addAvailability()
	m.addMaxSettings()
	return m, nil
}

func (m *model) tooLarge() error {
	return &trim.BatchError{Faults: []trim.Fault{{
		Path: "method", Value: string(trim.Assignment),
		Cause: fmt.Sprintf("the batch is too large for this method: deciding up to %d raw rolls one by one "+
			"takes more than its limit of %d variables or %d coefficients; use the method auto",
			m.rolls, maxVariables, maxEntries),
	}}}
}

// unitOf returns the batch's unit, or the power of ten below it that makes every width whole.
func unitOf(b *trim.Batch) trim.Width {
	divisor := method.GCD(int64(math.Pow10(trim.Places)), int64(b.Kerf))
	for _, order := range b.Orders {
		divisor = method.GCD(divisor, int64(order.Width))
	}
	for _, stock := range b.Stock {
		divisor = method.GCD(method.GCD(divisor, int64(stock.MinUsed)), int64(stock.MaxUsed))
	}
	unit := int64(1)
	for divisor%(unit*10) == 0 {
		unit *= 10
	}
	return trim.Width(unit)
}

// kerfed adds the kerf to a piece, or to an end of the engagement range.
func (m *model) kerfed(width trim.Width) int64 { return int64((width + m.problem.Batch.Kerf) / m.unit) }

func (m *model) addVariables(j int) {
	n := make([]int, len(m.perRoll))
	y := make([]int, len(m.problem.Sources))
	z := -1
	for i, most := range m.perRoll {
		n[i] = m.add(variable{label{"n", i + 1, j + 1}, 0, 0, most, true})
	}
	for t, source := range m.problem.Sources {
		y[t] = m.add(variable{label{"y", int(source.Stock) + 1, j + 1}, -source.Cost, 0, 1, true})
	}
	if j > 0 && m.problem.CountsSettings() {
		most := 1
		if j+m.machine.MinRun > m.rolls {
			most = 0 // no run that starts here is long enough
		}
		z = m.add(variable{label{"z", j + 1, 0}, -m.machine.ChangeCost, 0, most, true})
	}
	m.n = append(m.n, n)
	m.y = append(m.y, y)
	m.z = append(m.z, z)
}

// each gives every variable the same coefficient.
func each(times int, variables []int) []term {
	terms := make([]term, len(variables))
	for k, v := range variables {
		terms[k] = term{int64(times), v}
	}
	return terms
}

// addRoll adds the rows of one roll: one stock, engagement and tightening.
func (m *model) addRoll(j int) {
	name := func(family string) label { return label{family, j + 1, 0} }
	if j < m.fewest {
		m.between(name("one_stock"), 1, 1, each(1, m.y[j])...)
	} else {
		m.atMost(name("one_stock"), 1, each(1, m.y[j])...)
	}

	var low, high []term
	for i, item := range m.problem.Items {
		low = append(low, term{-m.kerfed(item.Width), m.n[j][i]})
		high = append(high, term{m.kerfed(item.Width), m.n[j][i]})
	}
	tightening := each(-1, m.n[j])
	widest := m.kerfed(m.problem.Items[0].Width)
	for t, source := range m.problem.Sources {
		stock := m.problem.Batch.Stock[source.Stock]
		y := m.y[j][t]
		low = append(low, term{m.kerfed(stock.MinUsed), y})
		high = append(high, term{-m.kerfed(stock.MaxUsed), y})
		tightening = append(tightening, term{max(1, (m.kerfed(stock.MinUsed)+widest-1)/widest), y})
	}
	count := slices.Max(m.pieces) + 1
	m.notPositive(name("min_used"), count, low)
	m.notPositive(name("max_used"), count, high)
	m.atMost(name("tightening"), 0, tightening...)
}

// addSuccession adds the rows between a roll and the one before: symmetry and change.
//
// Sorting rolls by their number of pieces loses no optimum: rolls of one setting
// tie, so they can stay together. With the tightening row it puts uncut rolls last.
func (m *model) addSuccession(j int) {
	m.atMost(label{"symmetry", j + 1, 0}, 0, append(each(1, m.n[j]), each(-1, m.n[j-1])...)...)
	if !m.problem.CountsSettings() {
		return
	}
	for i, most := range m.perRoll {
		now := m.n[j][i]
		before := m.n[j-1][i]
		changed := term{-int64(most), m.z[j]}
		m.atMost(label{"change_up", i + 1, j + 1}, 0, term{1, now}, term{-1, before}, changed)
		// The step to an uncut roll moves no knife.
		m.atMost(label{"change_down", i + 1, j + 1}, most, append(each(most, m.y[j]), term{1, before}, term{-1, now}, changed)...)
	}
}

func (m *model) addProduction() {
	for i, item := range m.problem.Items {
		var terms []term
		for _, n := range m.n {
			terms = append(terms, term{1, n[i]})
		}
		for _, tier := range item.Tiers {
			terms = append(terms, term{-1, m.add(variable{label{"s", tier.Order + 1, 0}, tier.Value, 0, tier.Count, false})})
		}
		m.between(label{"production", i + 1, 0}, float64(item.Min), float64(item.Min), terms...)
	}
}

func (m *model) addAvailability() {
	for t, source := range m.problem.Sources {
		if available := m.problem.Totals[m.problem.Stocks[source.Stock]]; available != method.Unlimited {
			var terms []term
			for _, y := range m.y {
				terms = append(terms, term{1, y[t]})
			}
			m.atMost(label{"availability", int(source.Stock) + 1, 0}, available, terms...)
		}
	}
}

// solution reads the values of the variables.
func (m *model) solution(values []float64) method.Solution {
	var s method.Solution
	for j := range m.rolls {
		var setting method.Lanes
		for i, n := range m.n[j] {
			if count := int32(math.Round(values[n])); count > 0 {
				setting = append(setting, method.Lane{Item: int32(i), Count: count})
			}
		}
		for t, y := range m.y[j] {
			if values[y] > 0.5 {
				s = append(s, method.Run{Setting: setting, Lanes: setting, Source: int32(t), Rolls: 1})
			}
		}
	}
	return s
}
