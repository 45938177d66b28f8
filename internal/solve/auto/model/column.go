package model

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// Column is a variable of the relaxation: some rolls of one source with the same
// lanes. It is one of three kinds:
//
//   - With a Run it pays for a setting, and cuts that many units of run length.
//   - With an Open it is one roll of a setting that has been paid for.
//   - With neither it is one roll, in the formulation by rolls.
type Column struct {
	Setting method.Lanes // by width
	Lanes   method.Lanes // by item
	Open    *Opening
	Run     int // in units of Model.RollsPerUnit
	Source  int32

	Basic bool    // it was in the last basis, from which the next LP starts
	Value float64 // in the last LP solution
}

// isUnsourced reports whether a column only chooses the source of a roll that has been decided.
func (c *Column) isUnsourced() bool { return c.Open != nil && c.Open.Unsourced() }

// RollsOf returns the raw rolls that a column cuts at a value of 1.
func (m *Model) RollsOf(c *Column) float64 {
	if c.Run == 0 {
		return 1
	}
	return float64(c.Run) * m.RollsPerUnit[c.Source]
}

// CostOf returns the cost of one roll of a column.
func (m *Model) CostOf(c *Column) float64 {
	if c.isUnsourced() {
		return c.Open.Costs[slices.Index(c.Open.Class.Sources, c.Source)]
	}
	return m.RollCost(c.Source, c.Lanes)
}

// TotalsOf returns the totals that a column's rolls count in. Unsourced rolls have
// already been taken off those of their machine.
func (m *Model) TotalsOf(c *Column) []int32 {
	if c.isUnsourced() {
		return m.Problem.Sources[c.Source].Supply
	}
	return m.Problem.Sources[c.Source].Totals
}

// RunOf returns a number of rolls of a column as a run.
func (m *Model) RunOf(c *Column, rolls int) method.Run {
	return method.Run{Setting: c.Setting, Lanes: c.Lanes, Machine: m.MachineOf(c.Source), Source: c.Source, Rolls: rolls}
}

// ColumnOf returns the column that stands for a run, marked as basic.
func (m *Model) ColumnOf(run method.Run) Column {
	c := Column{Setting: run.Setting, Lanes: run.Lanes, Source: run.Source, Basic: true}
	if m.CountsSettings && m.GroupOf[run.Source] >= 0 {
		c.Run = max(1, int(math.Round(float64(run.Rolls)/m.RollsPerUnit[run.Source])))
	}
	return c
}

const (
	// WholeTolerance is how near a whole number an LP value must be to count as whole.
	// It is ten times the LP solvers' feasibility tolerance.
	WholeTolerance = 1e-6
	// relativeWholeTolerance widens that for values in the millions, which have fewer exact places.
	relativeWholeTolerance = 1e-12
)

// Fraction returns the distance to the nearest whole number, or 0 if that is within the tolerance.
func Fraction(x float64) float64 {
	if distance := math.Abs(x - math.Round(x)); distance > WholeTolerance+relativeWholeTolerance*x {
		return distance
	}
	return 0
}
