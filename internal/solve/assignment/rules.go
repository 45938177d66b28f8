package assignment

import "github.com/deckle/deckle/internal/solve/method"

// addPatternRules adds narrow and max_widths_per_pattern for one roll.
func (m *model) addPatternRules(j int) {
	p := m.problem
	var narrow []int
	for i, item := range p.Items {
		if item.Narrow {
			narrow = append(narrow, m.n[j][i])
		}
	}
	if len(narrow) > 0 {
		m.atMost(label{"narrow", j + 1, 0}, p.MaxNarrow, each(1, narrow)...)
	}

	if p.MaxWidths >= len(p.Items) {
		return
	}
	present := make([]int, len(p.Items))
	for i, most := range m.perRoll {
		present[i] = m.add(variable{label{"u", i + 1, j + 1}, 0, 0, 1, true})
		m.atMost(label{"present", i + 1, j + 1}, 0, term{1, m.n[j][i]}, term{-int64(most), present[i]})
	}
	m.atMost(label{"widths", j + 1, 0}, p.MaxWidths, each(1, present)...)
}

// addMinRun lets at most one run start in the min_run rolls that end at j, and
// then has j cut. The first run starts at the first roll, if that is cut.
func (m *model) addMinRun(j int) {
	length := m.problem.MinRun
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
	if most := m.problem.MaxSettings; most != method.Unlimited && m.rolls > 1 {
		m.atMost(label{family: "settings"}, most-1, each(1, m.z[1:])...)
	}
}
