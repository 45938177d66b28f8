package master

import "github.com/deckle/deckle/internal/solve/auto/model"

// Split divides a node by rounding some count down and up, which has the given
// value in the relaxation. The nearer side comes last. It returns nil if the value is whole.
func (n *Node) Split(value float64, count func(*model.Subproblem) *model.Range) []*Node {
	floor := int(value)
	if model.Fraction(value) == 0 {
		return nil
	}
	possible := true
	down := n.Child(func(p *model.Subproblem) {
		r := count(p)
		possible = r.Lo <= floor && floor < r.Hi
		r.Hi = floor
	})
	if !possible {
		return nil // the LP is out by more than its tolerance
	}
	up := n.Child(func(p *model.Subproblem) { count(p).Lo = floor + 1 })
	if value-float64(floor) < 0.5 {
		return []*Node{up, down}
	}
	return []*Node{down, up}
}

// SplitRolls is Split for a total of rolls.
func (n *Node) SplitRolls(total int) []*Node {
	return n.Split(n.LP.Activity.Rolls[total], func(p *model.Subproblem) *model.Range { return &p.Rolls[total] })
}
