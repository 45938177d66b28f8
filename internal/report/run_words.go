package report

import (
	"fmt"
	"strings"

	"github.com/deckle/deckle/trim"
)

// trimPercent is the share of the raw roll's width that is trim.
func (r run) trimPercent() float64 { return share(r.Trim, r.Width) }

// endLoss is the share of the raw roll that lanes leave over at its end, or empty.
func (r run) endLoss() string {
	const unseen = 0.0005 // rounds to 0 %
	if ends := r.use.TrimPercent() - r.trimPercent(); ends > unseen {
		return "ends left over " + percent(ends)
	}
	return ""
}

func (r run) rawRolls() string { return counted(r.Rolls, r.rawRollNoun()) }

func (r run) rawRollNoun() string {
	if r.isSet {
		return "set"
	}
	return "roll"
}

// stockName names the raw roll, without saying its width twice.
func (r run) stockName() string {
	if r.Stock == r.Width.String() {
		return r.Stock
	}
	return fmt.Sprintf("%s (%s)", plain(r.Stock), r.Width)
}

// particulars gives the length and weight of one raw roll, and the group that it is cut for.
func (r run) particulars() []string {
	var facts []string
	if !r.LengthM.IsZero() {
		facts = append(facts, r.LengthM.String()+" m")
	}
	if r.sized && !r.use.WeightKg.IsZero() {
		facts = append(facts, r.use.WeightKg.Round(1).String()+" kg")
	}
	if len(facts) > 0 && r.Rolls > 1 {
		facts[len(facts)-1] += " each"
	}
	if r.group != "" {
		facts = append(facts, brief(r.group))
	}
	return facts
}

// knifeList gives the run's knife positions, with a star on those that move.
func (r run) knifeList() []string {
	list := make([]string, len(r.knives))
	for i, knife := range r.knives {
		list[i] = knife.at.String()
		if knife.moved {
			list[i] += "*"
		}
	}
	return list
}

// pieceList names what lies across the raw roll, from left to right.
func (r run) pieceList() []string {
	list := make([]string, len(r.Blocks))
	for i, b := range r.Blocks {
		list[i] = b.String()
	}
	if r.Remnant > 0 {
		list = append(list, "remnant "+r.Remnant.String())
	}
	return list
}

// pieceSummary is pieceList on one line, with no details.
func (r run) pieceSummary() string {
	list := r.pieceList()
	for i, b := range r.Blocks {
		list[i] = fmt.Sprintf("%d × %s (%s)", b.Count, b.Width, brief(b.Order))
	}
	return strings.Join(list, " + ")
}

func (b block) String() string {
	return fmt.Sprintf("%d × %s (%s)", b.Count, b.Width, strings.Join(append([]string{plain(b.Order)}, b.Details()...), ", "))
}

// Details gives the block's customer, and what it makes over the run where its lanes do not say.
func (b block) Details() []string {
	var details []string
	if b.order.Customer != "" {
		details = append(details, brief(b.order.Customer))
	}
	if b.lane.Rolls > 1 {
		details = append(details, fmt.Sprintf("%d rolls of %s m", b.lane.Rolls*b.lanes, b.order.LengthM))
	}
	if b.order.Measure != trim.InRolls {
		details = append(details, measured(b.lane.Amount.Times(b.lanes), b.order.Measure))
	}
	return details
}
