package beam

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// The atlas keeps its first plane and the latest, mostPlanes in all. A new one must
	// raise a state's bound by leastLesson of a setting.
	mostPlanes  = 64
	leastLesson = 0.05
	// Relaxations get lessonShare of the work, and to begin with lessonAdvance times the square of the items.
	lessonShare   = 0.3
	lessonAdvance = 15_000
	// With more than mostRows items and stocks they take too long, and the material prices must do.
	mostRows = 150
	// Rolls that cost nothing but are limited are priced as if each cost scarceRoll
	// settings, or the search would spend all the trim allowed on its first runs.
	scarceRoll = 100
)

// atlas is the planes of a whole model. Each is the duals of the relaxation with free
// changes, for what some unfinished plan has left.
type atlas struct {
	root     *model.Subproblem
	rollStep float64 // divides the cost of any rolls; 0 if they are all free
	planes   []*pricing.Prices

	free   *master.Node // the root without changes; nil if it is not solved
	charge float64      // added there to the cost of a roll
	credit int64        // the work that relaxations may still take
}

// known returns the planes, of which there is one at least.
func (a *atlas) known(s *master.Solver) []*pricing.Prices {
	if a.planes != nil {
		return a.planes
	}
	a.planes = []*pricing.Prices{pricing.MaterialPrices(a.root)}
	a.rollStep = a.root.Problem.RollStep.Float64()
	if len(a.root.Items)+len(a.root.Problem.Stocks) > mostRows {
		return a.planes
	}
	if a.rollStep == 0 && a.root.Rolls[method.AllRolls].Hi < method.Unlimited {
		a.charge = scarceRoll * a.root.SettingWorth
	}
	free := model.New(a.root.Problem.WithChangeCost(0).WithRollCharge(a.charge))
	a.free = master.NewNode(free, pricing.MaterialPrices(free), nil)
	if first := a.solve(s, func() method.Solution { return nil }); first != nil {
		a.planes[0] = first
	}
	a.credit = lessonAdvance * int64(len(a.root.Items)*len(a.root.Items))
	return a.planes
}

// earn gives the relaxations their share of some work.
func (a *atlas) earn(work int64) { a.credit += int64(lessonShare * float64(work)) }

// solve returns the plane that is highest for what some runs leave, or nil if it has no work left for that.
func (a *atlas) solve(s *master.Solver, cut func() method.Solution) *pricing.Prices {
	if a.free == nil || a.credit < 0 {
		return nil
	}
	n := a.free.Child(func(rest *model.Subproblem) {
		for _, run := range cut() {
			rest.Cut(run)
		}
		for i, want := range a.free.Subproblem.Demands { // a plane must hold for every roll, not just those that still fit
			rest.Demands[i].Room = want.Room
		}
	})
	start := s.Meter.Work
	prices := s.Duals(n)
	a.credit -= s.Meter.Work - start
	if prices == nil {
		return nil
	}
	for total, price := range prices.Rolls {
		prices.Rolls[total] = min(0, price)
	}
	prices.Rolls[method.AllRolls] -= a.charge
	a.free.LP = n.LP
	return prices
}

func (a *atlas) keep(prices *pricing.Prices) {
	a.planes = append(a.planes, prices)
	if len(a.planes) > mostPlanes {
		a.planes = slices.Delete(a.planes, 1, 2)
	}
}
