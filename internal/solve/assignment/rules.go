package assignment

import (
	"slices"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/method"
)

// addResources adds the rows of each resource that some source limits, for one roll.
func (m *model) addResources(j int) {
	sources := m.problem.Sources
	for r, resource := range method.Resources {
		hasLeast := slices.ContainsFunc(sources, func(s method.Source) bool { return s.Deckle.Least[r] > 0 })
		hasMost := slices.ContainsFunc(sources, func(s method.Source) bool { return s.Deckle.Most[r] != method.Unlimited })
		if !hasLeast && !hasMost {
			continue
		}
		var used, least, most []term
		largest := int64(0) // use of a lane
		for i, item := range m.problem.Items {
			use := int64(item.Uses[0][r])
			counted := m.n[j][i]
			if use > 0 {
				if resource.PerWidth {
					counted = m.addPresent(i, j, hasLeast)
				}
				used = append(used, term{use, counted})
				largest = max(largest, use)
			}
		}
		for t, source := range sources {
			allowed := min(int64(source.Deckle.Most[r]), largest*int64(max(m.pieces[t], exactBelow)))
			if source.Deckle.Most[r] == method.Unlimited {
				allowed = largest * int64(m.pieces[t])
			}
			least = append(least, term{-int64(source.Deckle.Least[r]), m.y[j][t]})
			most = append(most, term{-allowed, m.y[j][t]})
		}
		if hasMost {
			m.atMost(label{resource.Name, j + 1, 0}, 0, append(most, used...)...)
		}
		if hasLeast {
			m.between(label{"least_" + resource.Name, j + 1, 0}, 0, highs.Inf, append(least, used...)...)
		}
	}
}

// addPresent adds a variable that is 1 if a roll holds an item; if exact, only then.
func (m *model) addPresent(i, j int, exact bool) int {
	present := m.add(variable{label{"u", i + 1, j + 1}, 0, 0, 1, true})
	m.atMost(label{"present", i + 1, j + 1}, 0, term{1, m.n[j][i]}, term{-int64(m.perRoll[i]), present})
	if exact {
		m.atMost(label{"absent", i + 1, j + 1}, 0, term{-1, m.n[j][i]}, term{1, present})
	}
	return present
}

// addMinRun lets at most one run start in the min_run rolls that end at j, and
// then has j cut. The first run starts at the first roll, if that is cut.
func (m *model) addMinRun(j int) {
	length := m.machine.MinRun
	if length == 1 {
		return
	}
	if j == 0 {
		if length > m.rolls {
			m.atMost(label{"min_run", 1, 0}, 0, each(1, m.y[0])...)
		}
		return
	}
	first := j - length + 1
	starts := each(1, m.z[max(1, first):j+1])
	if first <= 0 {
		starts = append(starts, each(1, m.y[0])...)
	}
	m.atMost(label{"min_run", j + 1, 0}, 0, append(starts, each(-1, m.y[j])...)...)
}

func (m *model) addMaxSettings() {
	if most := m.machine.MaxSettings; most != method.Unlimited && m.rolls > 1 {
		m.atMost(label{family: "settings"}, most-1, each(1, m.z[1:])...)
	}
}
