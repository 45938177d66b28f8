package beam

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/auto/vec"
)

// A plane is prices under which no roll gains. It bounds the cost of the rolls that any
// state lacks, and the highest of many comes close to that state's relaxation without solving it.

// planes holds those of a task side by side, so that one pass moves all their bounds.
type planes struct {
	item, total [][]float64 // prices, by item or total and then by plane
	aims        [][]aim     // by item and then by plane
	// own and child are the bounds of the state in hand, and of one that may follow it.
	own, child []float64
}

func newPlanes(p *model.Subproblem) planes {
	return planes{item: make([][]float64, len(p.Items)), aims: make([][]aim, len(p.Items)), total: make([][]float64, len(p.Rolls))}
}

// addPlane adds one in prices of the whole.
func (s *Search) addPlane(prices *pricing.Prices) {
	p := &s.planes
	for k, i := range s.task.Restriction.WholeIndex {
		p.item[k] = append(p.item[k], prices.Item[i])
		p.aims[k] = append(p.aims[k], s.items[k].aimAt(prices.Item[i]))
	}
	for total, price := range prices.Rolls {
		p.total[total] = append(p.total[total], price)
	}
	p.own = append(p.own, 0)
	p.child = append(p.child, 0)
	s.solver.Meter.Spend(5 * itemWork * (len(p.item) + len(p.total)))
}

// undrawn returns the rolls of a total that a state could still use.
func (s *Search) undrawn(c *state, total int) float64 {
	return float64(min(s.task.Restriction.Subproblem.Rolls[total].Hi, s.task.Restriction.Subproblem.Fillable) - c.drawn[total])
}

// floorAt returns a state's bound by one plane in prices of the whole.
func (s *Search) floorAt(c *state, prices *pricing.Prices) (floor float64) {
	for k, i := range s.task.Restriction.WholeIndex {
		floor += s.items[k].floorAt(s.items[k].aimAt(prices.Item[i]), c.made[k])
	}
	for total, price := range prices.Rolls {
		floor += price * s.undrawn(c, total)
	}
	s.solver.Meter.Spend(3 * itemWork * len(s.task.Restriction.WholeIndex))
	return floor
}

// floorOf takes a state in hand. It returns its highest bound, and the plane of that.
func (s *Search) floorOf(c *state) (float64, int) {
	p := &s.planes
	clear(p.own)
	for i, made := range c.made {
		s.addFloors(p.own, i, made, 1)
	}
	for total, prices := range p.total {
		vec.AddScaled(p.own, prices, s.undrawn(c, total))
	}
	s.solver.Meter.Spend((len(p.item) + len(p.total)) * (itemWork + len(p.own)))
	floor := highest(p.own)
	return floor, max(0, slices.Index(p.own, floor))
}

// addFloors adds an item's share to some bounds, or with a sign of −1 takes it out.
func (s *Search) addFloors(bounds []float64, i, made int, sign float64) {
	stopped := -s.items[i].worth(made)
	for k, a := range s.planes.aims[i] {
		floor := stopped
		if made < a.target {
			floor = a.floor(made)
		}
		bounds[k] += sign * floor
	}
}

// branch starts a child from the state in hand.
func (p *planes) branch() { copy(p.child, p.own) }

// advance moves the child's bounds by so many more units of an item.
func (s *Search) advance(i, made, units int) {
	child := s.planes.child
	if made+units <= s.items[i].need {
		vec.AddScaled(child, s.planes.item[i], -float64(units))
		s.solver.Meter.Spend(len(child) / 4)
		return
	}
	s.addFloors(child, i, made, -1)
	s.addFloors(child, i, made+units, 1)
	s.solver.Meter.Spend(2 * len(child))
}

// floorAfter returns the child's highest bound, once it has drawn some rolls.
func (s *Search) floorAfter(portions []portion) float64 {
	for _, p := range portions {
		for _, total := range s.task.Restriction.Subproblem.Problem.Sources[p.source].Totals {
			vec.AddScaled(s.planes.child, s.planes.total[total], -float64(p.rolls))
		}
	}
	s.solver.Meter.Spend(len(portions) * len(s.planes.child))
	return highest(s.planes.child)
}

// highest is slices.Max without its care for NaN, which takes several times as long.
func highest(bounds []float64) float64 {
	most := math.Inf(-1)
	for _, bound := range bounds {
		if bound > most {
			most = bound
		}
	}
	return most
}
