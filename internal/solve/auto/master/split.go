package master

import "github.com/deckle/deckle/internal/solve/auto/model"

// Split branches on a count that has a fractional value in the relaxation. The function finds the
// count's range in a subproblem. One child has it at most the value rounded down, and the other at
// least the value rounded up. The child nearer to the value comes last.
//
// Split returns nil if the value is whole, or if an inexact LP has put it outside its range.
func (n *Node) Split(value float64, rangeIn func(*model.Subproblem) *model.Range) []*Node {
	if model.Fraction(value) == 0 {
		return nil
	}
	floor := int(value)
	inRange := true
	down := n.Child(func(p *model.Subproblem) {
		count := rangeIn(p)
		inRange = count.Lo <= floor && floor < count.Hi
		count.Hi = floor
	})
	if !inRange {
		return nil
	}
	up := n.Child(func(p *model.Subproblem) { rangeIn(p).Lo = floor + 1 })
	if value-float64(floor) < 0.5 {
		return []*Node{up, down}
	}
	return []*Node{down, up}
}

// SplitRolls is Split for a total of rolls.
func (n *Node) SplitRolls(total int) []*Node {
	return n.Split(n.LP.Activity.Rolls[total], func(p *model.Subproblem) *model.Range { return &p.Rolls[total] })
}
