package assignment

import (
	"slices"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/method"
)

// This file has the rows of the slitter rules, which the paper lacks.

// addResources adds, for roll j and each resource that some source limits,
//
//	Σt least[t]·y[j][t] ≤ Σi use[i]·n[j][i] ≤ Σt most[t]·y[j][t]
func (m *model) addResources(j int) {
	sources := m.problem.Sources
	for r, resource := range method.Resources {
		hasLeast := slices.ContainsFunc(sources, func(s method.Source) bool { return s.Deckle.Least[r] > 0 })
		hasMost := slices.ContainsFunc(sources, func(s method.Source) bool { return s.Deckle.Most[r] != method.Unlimited })
		if !hasLeast && !hasMost {
			continue
		}
		used := m.addUse(r, j, hasLeast)
		var least, most []term
		for t, source := range sources {
			least = append(least, times(-int64(source.Deckle.Least[r]), m.y[j][t]))
			most = append(most, times(-m.allowance(r, t, largestCoefficient(used)), m.y[j][t]))
		}
		if hasMost {
			m.programme.atMost(named(resource.Name, j), 0, append(most, used...)...)
		}
		if hasLeast {
			m.programme.between(named("least_"+resource.Name, j), 0, highs.Inf, append(least, used...)...)
		}
	}
}

// addUse returns the terms of what roll j uses of a resource. One that counts widths
// gets new variables for that, which must be exact if it has a lower limit.
func (m *model) addUse(r, j int, exact bool) []term {
	var used []term
	for i, item := range m.problem.Items {
		use := int(item.Uses[0][r])
		if use == 0 {
			continue
		}
		counted := m.n[j][i]
		if method.Resources[r].PerWidth {
			counted = m.addPresent(i, j, exact)
		}
		used = append(used, times(use, counted))
	}
	return used
}

// allowance returns a source's upper limit on a resource as a coefficient. No limit, or
// one too large for HiGHS's tolerances, becomes one that no roll can pass.
func (m *model) allowance(r, t int, largestUse int64) int64 {
	limit := int64(m.problem.Sources[t].Deckle.Most[r])
	pieces := int64(m.dimensions.piecesOnSource[t])
	if limit == method.Unlimited {
		return largestUse * pieces
	}
	return min(limit, largestUse*max(pieces, exactBelow))
}

// addPresent adds u[i,j], which is 1 if roll j holds item i; if exact, only then.
func (m *model) addPresent(i, j int, exact bool) int {
	present := m.programme.add(variable{name: named("u", i, j), upper: 1, integer: true})
	m.programme.atMost(named("present", i, j), 0, times(1, m.n[j][i]), times(-m.dimensions.piecesOfItem[i], present))
	if exact {
		m.programme.atMost(named("absent", i, j), 0, times(-1, m.n[j][i]), times(1, present))
	}
	return present
}

// addMinRun lets at most one run start in the MinRun rolls that end at j, and then has
// j cut. The first run starts at the first roll, so z[0] stands for cut[0]:
//
//	Σ z[k] over j − MinRun < k ≤ j  ≤  cut[j]
func (m *model) addMinRun(j int) {
	length := m.machine.MinRun
	if length == 1 {
		return
	}
	if j == 0 {
		if length > m.dimensions.rolls {
			m.programme.atMost(named("min_run", j), 0, m.cut(1, j)...)
		}
		return
	}
	first := j - length + 1
	starts := eachTimes(1, m.z[max(1, first):j+1])
	if first <= 0 {
		starts = append(starts, m.cut(1, 0)...)
	}
	m.programme.atMost(named("min_run", j), 0, append(starts, m.cut(-1, j)...)...)
}

// addMaxSettings adds Σj z[j] ≤ MaxSettings − 1.
func (m *model) addMaxSettings() {
	if most := m.machine.MaxSettings; most != method.Unlimited && m.dimensions.rolls > 1 {
		m.programme.atMost(named("settings"), most-1, eachTimes(1, m.z[1:])...)
	}
}
