package assignment

import (
	"strconv"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/trim"
)

// programme is a MILP apart from HiGHS, so that it can be loaded as its relaxation,
// for solving, and with names for writing. All its coefficients are whole.
type programme struct {
	variables []variable
	rows      []row
	entries   int // the coefficients of all rows
}

// label names a variable or a row by its family and up to two indices.
type label struct {
	family  string
	indices [2]int // from 1; 0 where there is none
}

// named returns a label. The indices count from 0 here, and from 1 in the name.
func named(family string, indices ...int) label {
	l := label{family: family}
	for k, index := range indices {
		l.indices[k] = index + 1
	}
	return l
}

func (l label) String() string {
	name := l.family
	for _, index := range l.indices {
		if index > 0 {
			name += "_" + strconv.Itoa(index)
		}
	}
	return name
}

type variable struct {
	name    label
	profit  float64 // its coefficient in the objective
	lower   int
	upper   int
	integer bool
}

// term is a whole multiple of a variable.
type term struct {
	coefficient int64
	variable    int
}

// times returns the term of one variable.
func times[T int | int64](coefficient T, variable int) term {
	return term{coefficient: int64(coefficient), variable: variable}
}

// eachTimes gives every variable the same coefficient.
func eachTimes(coefficient int, variables []int) []term {
	terms := make([]term, len(variables))
	for k, v := range variables {
		terms[k] = times(coefficient, v)
	}
	return terms
}

type row struct {
	name  label
	lower float64
	upper float64
	terms []term
}

// add adds a variable, and returns its index.
func (p *programme) add(v variable) int {
	p.variables = append(p.variables, v)
	return len(p.variables) - 1
}

// between adds the row lower ≤ Σ terms ≤ upper.
func (p *programme) between(name label, lower, upper float64, terms ...term) {
	p.rows = append(p.rows, row{name: name, lower: lower, upper: upper, terms: terms})
	p.entries += len(terms)
}

func (p *programme) atMost(name label, upper int, terms ...term) {
	p.between(name, -highs.Inf, float64(upper), terms...)
}

func (p *programme) exactly(name label, value int, terms ...term) {
	p.between(name, float64(value), float64(value), terms...)
}

const (
	// exactBelow is the coefficient from which HiGHS's integrality tolerance,
	// 1e-6, could hide a noticeable part of one unit of width.
	exactBelow = 100_000
	// digitBase keeps each digit of a larger coefficient well under that.
	digitBase = 10_000
)

// notPositive adds Σ terms ≤ 0 for roll j, over integer variables whose values
// add up to at most count. Large coefficients are split into digits, with a row for
// each and an integer carry to the next, as in long addition:
//
//	Σ (a mod base)·x ≤ base·carry
//	Σ (a div base)·x + carry ≤ 0
//
// That admits the same solutions, and has the same relaxation.
func (p *programme) notPositive(family string, j, count int, terms []term) {
	mostCarry := count + 2 // the digits give at most count, and the carry before and the rounding one each
	for digit := 0; largestCoefficient(terms) >= exactBelow; digit++ {
		carry := p.add(variable{name: named(family+"_carry", j, digit), lower: -mostCarry, upper: mostCarry, integer: true})
		low := []term{times(-digitBase, carry)}
		high := []term{times(1, carry)}
		for _, t := range terms {
			low = append(low, times(t.coefficient%digitBase, t.variable))
			high = append(high, times(t.coefficient/digitBase, t.variable))
		}
		p.atMost(named(family+"_digit", j, digit), 0, low...)
		terms = high
	}
	p.atMost(named(family, j), 0, terms...)
}

func largestCoefficient(terms []term) int64 {
	var largest int64
	for _, t := range terms {
		largest = max(largest, t.coefficient, -t.coefficient)
	}
	return largest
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

// relaxation loads the programme as an LP, its objective multiplied by scale.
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
			if t.coefficient != 0 {
				columns = append(columns, int32(t.variable))
				values = append(values, float64(t.coefficient))
			}
		}
		m.AddRow(r.lower, r.upper, columns, values)
	}
	return m
}

// milp is relaxation, with the integer variables marked.
func (p *programme) milp(scale float64) *highs.Model {
	m := p.relaxation(scale)
	var integers []int
	for column, v := range p.variables {
		if v.integer {
			integers = append(integers, column)
		}
	}
	m.SetInteger(integers...)
	return m
}
