package lns

import (
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/anneal"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/model"
)

// This file has the steps that need no relaxation, and so are far quicker than a dive.

const (
	// A refill frees from leastRefill to all of a solution's runs, up to mostRefill of them.
	// There are so many refills that they keep to refillTemperature of the search's.
	leastRefill, mostRefill, refillTemperature = 0.2, 30, 0.05
	// Annealing gets annealWork for each lane of the settings, but no more than one part in
	// annealGrowth of the work so far, so that easy problems end soon.
	annealWork, annealGrowth = 1_300_000, 4
	// Quick steps and dives share the work as they have gained of late, at odds between
	// these. Each gain makes those before count fading times less.
	leastOdds, mostOdds, fading = 0.02, 3, 0.9
	// evenOdds is the gains that each side starts with.
	evenOdds = 0.5
)

// The sides of a contest.
const dives, quickSteps = 0, 1

// contest shares out the work between two kinds of step.
type contest struct {
	gains [2]float64
	// failing is the share of recent refills that left lanes over, as most do under tight rules.
	failing float64
	lead    float64 // the work of the quick steps, less their share
}

func (c *contest) record(side int, work int64, gained bool) {
	if gained {
		c.gains[dives], c.gains[quickSteps] = fading*c.gains[dives], fading*c.gains[quickSteps]
		c.gains[side]++
	}
	if side == quickSteps {
		c.lead += float64(work)
	} else {
		odds := (1 - c.failing) * (evenOdds + c.gains[quickSteps]) / (evenOdds + c.gains[dives])
		c.lead -= float64(work) * min(mostOdds, max(leastOdds, odds))
	}
}

// quickStep returns the kind that suits the problem, or nil if none does yet.
func (s *Search) quickStep() func() {
	switch {
	case len(s.Current.Runs) == 0 && (s.Best.Found() || len(s.Partial) == 0):
		return nil
	case slices.ContainsFunc(s.Root.Lines, func(line model.Line) bool { return !line.Even }):
		return s.anneal
	case s.WholeRuns && s.Best.Found():
		return s.refill
	}
	return nil
}

// refill frees some runs, and fills what they leave greedily.
func (s *Search) refill() {
	s.stayNearHome()
	share := leastRefill + (1-leastRefill)*s.Random.Float64()
	p := s.newPart(s.destroy(s.Current.Runs, 1+int(share*float64(min(mostRefill, len(s.Current.Runs)))), false), 1)
	if p == nil {
		return
	}
	runs := s.Greedy.Random(p.Subproblem)
	cutoff := s.Current.Cost + p.Step/2 + refillTemperature*s.temperature()*s.Random.ExpFloat64()
	rest := p.After(runs)
	if s.contest.failing *= fading; rest.Shortfall() > 0 {
		s.contest.failing += 1 - fading
	} else if rest.FinalCost() < cutoff {
		s.Adopt(p.joined(runs))
	}
}

// anneal cools the current solution, or the unfinished one.
func (s *Search) anneal() {
	start, lanes := s.Current.Runs, 0
	if !s.Best.Found() {
		start = s.Partial
	}
	if s.Spend(partWork); len(start) == 0 {
		return
	}
	for _, group := range start.BySetting() {
		for _, lane := range group[0].Lanes {
			lanes += int(lane.Count)
		}
	}
	work := min(annealWork*int64(lanes), effort.Millisecond+s.Work/annealGrowth)
	if runs := anneal.Cool(s.Meter, s.Root, start, work, s.Cutoff()); runs != nil {
		s.Adopt(runs)
	}
}
