package assignment

import (
	"strconv"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/trim"
)

// label names a variable or a row: its family, and up to two indices from 1.
type label struct {
	family string
	i, j   int
}

func (l label) String() string {
	name := l.family
	for _, index := range []int{l.i, l.j} {
		if index > 0 {
			name += "_" + strconv.Itoa(index)
		}
	}
	return name
}

type variable struct {
	label
	profit       float64
	lower, upper int
	integer      bool
}

// term is a whole multiple of a variable.
type term struct {
	times    int64
	variable int
}

type row struct {
	label
	lower, upper float64
	terms        []term
}

// programme is a MILP apart from HiGHS, so that it can be loaded as its
// relaxation, for solving, and with names for writing.
type programme struct {
	variables []variable
	rows      []row
	entries   int
}

func (p *programme) add(v variable) int {
	p.variables = append(p.variables, v)
	return len(p.variables) - 1
}

func (p *programme) between(name label, lower, upper float64, terms ...term) {
	p.rows = append(p.rows, row{name, lower, upper, terms})
	p.entries += len(terms)
}

func (p *programme) atMost(name label, upper int, terms ...term) {
	p.between(name, -highs.Inf, float64(upper), terms...)
}

const (
	// exactBelow is the coefficient from which HiGHS's integrality tolerance,
	// 1e-6, could hide a noticeable part of one unit of width.
	exactBelow = 100_000
	digitBase  = 10_000
)

// notPositive adds Σ terms ≤ 0, over integer variables whose values add up to
// at most count. Large coefficients are split into digits, with a row for each
// and an integer carry to the next, as in long addition. That admits the same
// solutions, and has the same relaxation.
func (p *programme) notPositive(name label, count int, terms []term) {
	for digit := 1; largest(terms) >= exactBelow; digit++ {
		carry := p.add(variable{label{name.family + "_carry", name.i, digit}, 0, -count - 2, count + 2, true})
		low := []term{{-digitBase, carry}}
		high := []term{{1, carry}}
		for _, t := range terms {
			low = append(low, term{t.times % digitBase, t.variable})
			high = append(high, term{t.times / digitBase, t.variable})
		}
		p.atMost(label{name.family + "_digit", name.i, digit}, 0, low...)
		terms = high
	}
	p.atMost(name, 0, terms...)
}

func largest(terms []term) int64 {
	var most int64
	for _, t := range terms {
		most = max(most, t.times, -t.times)
	}
	return most
}

func (p *programme) size() trim.Size {
	size := trim.Size{Rows: len(p.rows), Columns: len(p.variables)}
	for _, v := range p.variables {
		if v.integer {
			size.Integers++
		}
	}
	return size
}

// relaxation returns the programme as an LP, its objective multiplied by scale.
func (p *programme) relaxation(scale float64) *highs.Model {
	m := highs.New()
	for _, v := range p.variables {
		m.AddColumn(v.profit*scale, float64(v.lower), float64(v.upper), nil, nil)
	}
	var columns []int32
	var values []float64
	for _, r := range p.rows {
		columns = columns[:0]
		values = values[:0]
		for _, t := range r.terms {
			if t.times != 0 {
				columns = append(columns, int32(t.variable))
				values = append(values, float64(t.times))
			}
		}
		m.AddRow(r.lower, r.upper, columns, values)
	}
	return m
}

func (p *programme) milp(scale float64) *highs.Model {
	m := p.relaxation(scale)
	for column, v := range p.variables {
		if v.integer {
			m.SetInteger(column, true)
		}
	}
	return m
}
