package lp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/lp"
	"github.com/deckle/deckle/internal/solvetest"
)

type variable struct {
	cost, upper float64
	rows        []int32
	values      []float64
	basic       bool
}

// programme is shaped like a master problem, degenerate ties included.
type programme struct {
	lower, upper []float64
	variables    []variable
}

func randomProgramme(seed uint64, rows int) programme {
	random := rand.New(rand.NewPCG(seed, 0))
	var p programme
	for i := range rows {
		need := float64(1 + random.IntN(4))
		bounds := [][2]float64{{need, need}, {need, math.Inf(1)}, {need, need + 2}, {math.Inf(-1), need}}[random.IntN(4)]
		p.lower = append(p.lower, bounds[0])
		p.upper = append(p.upper, bounds[1])
		p.variables = append(p.variables, variable{cost: 8, upper: math.Inf(1), rows: []int32{int32(i)}, values: []float64{1}})
	}
	for range 4 * rows {
		v := variable{cost: float64(1 + random.IntN(2)), upper: math.Inf(1), basic: random.IntN(4) == 0}
		if random.IntN(8) == 0 {
			v.cost = -random.Float64()
			v.upper = float64(1 + random.IntN(3))
		}
		for _, row := range random.Perm(rows)[:1+random.IntN(min(rows, 5))] {
			v.rows = append(v.rows, int32(row))
			v.values = append(v.values, float64(1+random.IntN(2)))
		}
		p.variables = append(p.variables, v)
	}
	return p
}

// solve adds the variables in four lots and solves after each, as column generation does.
func (p programme) solve(ctx context.Context, s lp.Solver) error {
	s.Reset()
	for i := range p.lower {
		s.AddRow(p.lower[i], p.upper[i], i%2 == 0)
	}
	for j, v := range p.variables {
		s.AddColumn(v.cost, v.upper, v.rows, v.values, v.basic)
		if added := j + 1; added > len(p.lower) && added%len(p.lower) == 0 {
			if _, err := s.Solve(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// certify checks that the values are feasible and that the duals prove them optimal.
func (p programme) certify(s lp.Solver) error {
	const tolerance = 1e-6
	activity := make([]float64, len(p.lower))
	dualObjective := 0.0
	for j, v := range p.variables {
		x := s.Value(j)
		reduced := v.cost
		for k, row := range v.rows {
			activity[row] += x * v.values[k]
			reduced -= s.Dual(row) * v.values[k]
		}
		if x < -tolerance || x > v.upper+tolerance {
			return fmt.Errorf("variable %d is %v", j, x)
		}
		if reduced < -tolerance {
			dualObjective += reduced * v.upper
		}
	}
	for i, sum := range activity {
		if sum < p.lower[i]-tolerance || sum > p.upper[i]+tolerance {
			return fmt.Errorf("row %d is %v", i, sum)
		}
		if dual := s.Dual(int32(i)); math.Abs(dual) > 1e-9 {
			dualObjective += min(dual*p.lower[i], dual*p.upper[i])
		}
	}
	if math.Abs(dualObjective-s.Objective()) > 1e-5 {
		return fmt.Errorf("the objective is %v but the duals prove %v", s.Objective(), dualObjective)
	}
	return nil
}

func solvers(t testing.TB) map[string]lp.Solver {
	t.Helper()
	solvetest.LoadHiGHS(t)
	sparse := &lp.HiGHS{}
	t.Cleanup(sparse.Close)
	return map[string]lp.Solver{"dense": &lp.Dense{}, "highs": sparse}
}

func TestSolutionsComeWithAProof(t *testing.T) {
	for name, s := range solvers(t) {
		for seed := range uint64(150) {
			p := randomProgramme(seed, 1+int(seed%50))
			err := p.solve(t.Context(), s)
			if err == nil {
				err = p.certify(s)
			}
			if err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			}
		}
	}
}

func TestAnEndedContextIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := randomProgramme(1, 100).solve(ctx, &lp.Dense{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSolvers(b *testing.B) {
	all := solvers(b)
	for _, rows := range []int{10, 30, 100, 300} {
		p := randomProgramme(1, rows)
		for _, name := range []string{"dense", "highs"} {
			b.Run(fmt.Sprintf("rows=%d/%s", rows, name), func(b *testing.B) {
				for b.Loop() {
					if err := p.solve(b.Context(), all[name]); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
