package columntest

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// Kind is a family of rows.
type Kind string

// The kinds of row. MaxRolls is not in the master LP; see Relaxation.
const (
	Item        Kind = "item"
	Finishing   Kind = "finishing"
	Rolls       Kind = "rolls"
	Settings    Kind = "settings"
	Open        Kind = "open"
	SubsetRow   Kind = "subset row"
	SourceBound Kind = "source bound"
	RunCount    Kind = "run count"
	Cut         Kind = "cut"
	MaxRolls    Kind = "max rolls"
)

// Row is one constraint of a relaxation.
type Row struct {
	Kind         Kind
	Index        int // among those of its kind in the subproblem
	Lower, Upper float64
	Entry        func(*model.Column) float64
}

// Relaxation is the full LP of a subproblem.
type Relaxation struct {
	Subproblem *model.Subproblem
	Rows       []Row
}

// NewRelaxation states the LP of a tightened subproblem. Only a strong one has the finishing rows and the cuts.
func NewRelaxation(p *model.Subproblem, strong bool) *Relaxation {
	r := &Relaxation{Subproblem: p}
	r.addItemRows(strong)
	r.addRollRows()
	r.addRunRows(strong)
	return r
}

// WithMaxRolls adds the limit on the rolls that tightening has derived. The master LP does without it, but a
// Lagrangian bound may use it. So such a bound can exceed the plain LP, but not this one.
func (r *Relaxation) WithMaxRolls() *Relaxation {
	p := r.Subproblem
	r.add(MaxRolls, 0, math.Inf(-1), float64(p.MostRolls), func(c *model.Column) float64 {
		return p.RollsOf(c) * indicator(c.Lanes != nil)
	})
	return r
}

func (r *Relaxation) add(kind Kind, index int, lower, upper float64, entry func(*model.Column) float64) {
	r.Rows = append(r.Rows, Row{Kind: kind, Index: index, Lower: lower, Upper: upper, Entry: entry})
}

func (r *Relaxation) addRange(kind Kind, index int, within model.Range, entry func(*model.Column) float64) {
	upper := float64(within.Hi)
	if within.Hi > method.Unlimited/2 {
		upper = math.Inf(1)
	}
	r.add(kind, index, float64(within.Lo), upper, entry)
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// output returns the units that a column makes of an item.
func output(p *model.Subproblem, c *model.Column, item int) int {
	return int(p.RollsOf(c)) * int(c.Lanes.Count(int32(item))) * p.Yield(int32(item), c.Source)
}

func (r *Relaxation) addItemRows(strong bool) {
	p := r.Subproblem
	for i, demand := range p.Demands {
		upper := float64(demand.Need)
		if p.Covering {
			upper = math.Inf(1)
		}
		r.add(Item, i, float64(demand.Need), upper, func(c *model.Column) float64 { return float64(output(p, c, i)) })
		if strong && p.NeedsSetting[i] {
			r.add(Finishing, i, 1, math.Inf(1), func(c *model.Column) float64 {
				made := output(p, c, i)
				return indicator(c.Run > 0 && made > 0) * (0.5 + 0.5*indicator(made >= demand.Need))
			})
		}
	}
}

func (r *Relaxation) addRollRows() {
	p := r.Subproblem
	for total, within := range p.Rolls {
		r.addRange(Rolls, total, within, func(c *model.Column) (rolls float64) {
			for _, counted := range p.TotalsOf(c) {
				rolls += p.RollsOf(c) * indicator(int(counted) == total)
			}
			return rolls
		})
	}
	for k, open := range p.Opens {
		r.addRange(Open, k, open.Rolls, func(c *model.Column) float64 { return indicator(c.Open == open.Opening) })
	}
	for k, row := range p.SubsetRows {
		r.add(SubsetRow, k, math.Inf(-1), float64(row.Most), func(c *model.Column) float64 { return indicator(row.Applies(c.Lanes)) })
	}
	for k, bound := range p.SourceBounds {
		r.addRange(SourceBound, k, bound.Range, func(c *model.Column) float64 { return p.RollsOf(c) * bound.Entry(c) })
	}
}

func (r *Relaxation) addRunRows(strong bool) {
	p := r.Subproblem
	for m, count := range p.Settings {
		r.addRange(Settings, m, count.Range, func(c *model.Column) float64 {
			return indicator(c.Run > 0 && countsMachine(p, m, int(p.MachineOf(c.Source))))
		})
	}
	for k, count := range p.RunCounts {
		r.addRange(RunCount, k, count.Range, func(c *model.Column) float64 { return indicator(c.Run >= count.From) })
	}
	for k, cut := range p.Cuts {
		if strong {
			r.add(Cut, k, cut.Least, math.Inf(1), func(c *model.Column) float64 {
				return indicator(c.Run > 0) * cut.Of(output(p, c, int(cut.Item)))
			})
		}
	}
}

// countsMachine reports whether a row of settings counts those of a machine.
func countsMachine(p *model.Subproblem, row, machine int) bool {
	return row == machine || row == p.AllSettings()
}

// Cost returns a column's coefficient in the objective.
func (r *Relaxation) Cost(c *model.Column) float64 {
	p := r.Subproblem
	return p.RollsOf(c)*p.CostOf(c) + indicator(c.Run > 0)*p.Problem.Machines[p.MachineOf(c.Source)].ChangeCost
}

// Solve returns the optimum over some columns, with the cost of the subproblem's decisions, and
// the duals of the rows. Those are +Inf and nil if the LP is infeasible.
func (r *Relaxation) Solve(t testing.TB, columns []model.Column) (optimum float64, duals []float64) {
	t.Helper()
	solvetest.LoadHiGHS(t)
	p := r.Subproblem
	lp := highs.New()
	defer lp.Close()
	lp.SetString("presolve", "off")
	for _, row := range r.Rows {
		lp.AddRow(row.Lower, row.Upper, nil, nil)
	}
	addVariable := func(cost, upper float64, entryIn func(*Row) float64) {
		var rows []int32
		var values []float64
		for k := range r.Rows {
			if value := entryIn(&r.Rows[k]); value != 0 {
				rows = append(rows, int32(k))
				values = append(values, value)
			}
		}
		lp.AddColumn(-cost, 0, upper, rows, values) // HiGHS maximises
	}
	for _, c := range columns {
		addVariable(r.Cost(&c), math.Inf(1), func(row *Row) float64 { return row.Entry(&c) })
	}
	for i := range p.Items {
		for count, value := range p.Surplus(i) {
			addVariable(-value, float64(count), func(row *Row) float64 { return -indicator(row.Kind == Item && row.Index == i) })
		}
	}
	for m, count := range p.Settings {
		if count.MayIdle {
			addVariable(p.Problem.Machines[m].ChangeCost, 1, func(row *Row) float64 {
				return indicator(row.Kind == Settings && countsMachine(p, row.Index, m))
			})
		}
	}

	status, err := lp.Run(t.Context())
	if status == highs.Infeasible {
		return math.Inf(1), nil
	}
	if err != nil || status != highs.Optimal {
		t.Fatalf("the full LP ended %s: %v", status, err)
	}
	duals = lp.Duals(nil)
	for k := range duals {
		duals[k] = -duals[k]
	}
	return p.Cost - lp.Objective(), duals
}
