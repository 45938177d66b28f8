package master

import (
	"math"
	"testing"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/columntest"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/internal/solvetest"
)

// threeRolls needs three rolls at 10 each: one of 50 + 50, and two of 60 + 40.
const threeRolls = `{"id": "three", "unit": "cm", "stock": [{"id": "S", "width": 100, "cost": 10}], "orders": [
	{"id": "A", "width": 60, "min": 2, "max": 2},
	{"id": "B", "width": 50, "min": 2, "max": 2},
	{"id": "C", "width": 40, "min": 2, "max": 2}]}`

func rootOfThreeRolls(t *testing.T) *Node {
	root := model.New(method.New(solvetest.Batch(t, threeRolls)), model.DefaultParams())
	if !root.Tighten(math.Inf(1)) {
		t.Fatal("it has no solution")
	}
	return nodeOf(root)
}

func allRolls(p *model.Subproblem) *model.Range { return &p.Rolls[method.AllRolls] }

func TestTheChildrenOfASplitShareOutItsRangeAndExcludeTheValue(t *testing.T) {
	parent := rootOfThreeRolls(t)
	parent.Bound = 7
	whole := model.Range{Lo: 2, Hi: 6}
	*allRolls(parent.Subproblem) = whole
	for _, value := range []float64{2.001, 2.4, 3.6, 5.999} {
		children := parent.Split(value, allRolls)
		if len(children) != 2 || *allRolls(parent.Subproblem) != whole {
			t.Fatalf("at %v: %d children, and the parent has %v", value, len(children), *allRolls(parent.Subproblem))
		}
		holds := func(child *Node, x float64) bool {
			r := allRolls(child.Subproblem)
			return float64(r.Lo) <= x && x <= float64(r.Hi)
		}
		for count := range 9 {
			inFirst := holds(children[0], float64(count))
			inLast := holds(children[1], float64(count))
			inParent := whole.Lo <= count && count <= whole.Hi
			if (inFirst && inLast) || (inFirst || inLast) != inParent {
				t.Errorf("at %v: %d is in the parent %v, and in the children %v and %v", value, count, inParent, inFirst, inLast)
			}
		}
		if !holds(children[1], math.Round(value)) {
			t.Errorf("at %v: the nearer side is not last", value)
		}
		for _, child := range children {
			if holds(child, value) || child.Bound != parent.Bound || child.Depth != 1 || child.State != Fresh {
				t.Errorf("at %v: child %+v with %v", value, child, *allRolls(child.Subproblem))
			}
		}
	}
	for _, value := range []float64{3, 3 + 1e-9, 4 - 1e-9, 1.5, 6.5} {
		if children := parent.Split(value, allRolls); children != nil {
			t.Errorf("%v is whole or out of range, but has %d children", value, len(children))
		}
	}
}

// withRolls returns the root of threeRolls with a solution that cuts each of its two patterns some number of times.
func withRolls(t *testing.T, sixtyForty, fiftyFifty float64) *Node {
	n := rootOfThreeRolls(t)
	first := method.Lanes{{Item: 0, Count: 1}, {Item: 2, Count: 1}}
	second := method.Lanes{{Item: 1, Count: 2}}
	n.StartFrom([]model.Column{
		{Setting: first, Lanes: first, Value: sixtyForty},
		{Setting: second, Lanes: second, Value: fiftyFifty},
	})
	n.State = Solved
	return n
}

func TestAGoalTakesOnlyWholeCompleteAndCheaperSolutions(t *testing.T) {
	unsolved := withRolls(t, 2, 1)
	unsolved.State = Stuck
	for _, c := range []struct {
		name   string
		node   *Node
		cutoff float64
		want   bool
	}{
		{"a cheaper one", withRolls(t, 2, 1), 31, true},
		{"one within the LP's tolerance", withRolls(t, 2-1e-9, 1+1e-9), 31, true},
		{"one at the cutoff", withRolls(t, 2, 1), 30, false},
		{"a fractional one", withRolls(t, 2, 1.4), 100, false},
		{"one that leaves a need", withRolls(t, 2, 0), 100, false},
		{"a node that was not solved", unsolved, 100, false},
	} {
		g := &Goal{Cutoff: c.cutoff}
		g.TakeIncumbent(c.node)
		switch {
		case g.Found != c.want:
			t.Errorf("%s: found %v, want %v", c.name, g.Found, c.want)
		case !g.Found && g.Cutoff != c.cutoff:
			t.Errorf("%s: the cutoff has moved to %v", c.name, g.Cutoff)
		case g.Found && (g.Incumbent.Rolls() != 3 || g.Cutoff <= 20 || g.Cutoff >= 21):
			t.Errorf("%s: %d rolls with the cutoff %v, want 3 and one that just admits 20", c.name, g.Incumbent.Rolls(), g.Cutoff)
		}
	}
}

func TestAGoalRemembersThePartialSolutionThatLeavesLeast(t *testing.T) {
	g := &Goal{Cutoff: 100}
	if _, ok := g.Partial(); ok {
		t.Error("a new goal has a partial solution")
	}
	for _, n := range []*Node{withRolls(t, 1, 0), withRolls(t, 2, 0), withRolls(t, 0, 1)} {
		g.TakeIncumbent(n)
	}
	twoFifties := 2 * float64(rootOfThreeRolls(t).Subproblem.Items[1].Size)
	if runs, ok := g.Partial(); !ok || runs.Rolls() != 2 || g.UnmetSize != twoFifties {
		t.Errorf("got %v, %v with %v unmet, want two rolls with %v", runs, ok, g.UnmetSize, twoFifties)
	}
}

func TestWhatAGoalTakesFromARelaxationPassesTheCheck(t *testing.T) {
	met := columntest.Coverage{}
	for solved := range columntest.SolvedProblems(*seeds / 2) {
		if solved.Problem.CountsSettings() {
			continue // a relaxation's runs become a solution only by being fixed
		}
		p := model.New(solved.Problem, model.DefaultParams())
		g := &Goal{Cutoff: p.CostCeiling()}
		n, _ := relax(t, DefaultParams(), p, g.Cutoff, Options{Exact: true})
		g.TakeIncumbent(n)
		met.Count("a whole relaxation", g.Found)
		met.Count("a fractional one", !g.Found)
		if !g.Found {
			continue
		}
		tracker := method.NewTracker(solved.Problem, nil)
		if !tracker.Submit(g.Incumbent) {
			t.Fatalf("%s: %v fails the check", solved.Name, g.Incumbent)
		}
		_, cost, _ := tracker.Best()
		if cost <= g.Cutoff || (cost < n.Bound+tolerance(p) && math.Abs(cost-solved.Cost) > tolerance(p)) {
			t.Fatalf("%s: cost %v with bound %v and cutoff %v; the optimum is %v", solved.Name, cost, n.Bound, g.Cutoff, solved.Cost)
		}
	}
	met.Require(t)
}
