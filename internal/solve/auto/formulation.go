package auto

import (
	"github.com/deckle/deckle/internal/solve/auto/dive"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/tree"
)

// formulation is what a column stands for, and all that follows from that for the search.
type formulation interface {
	branching() tree.Branching
	neighbourhood() lns.Neighbourhood
	// treeShare is the share of the work that the trees should have.
	treeShare(proofIsNear, manyItems bool) share
}

// share grows from fresh by up to stale as the search for plans stops finding any.
type share struct{ fresh, stale float64 }

func formulationOf(m *model.Model) formulation {
	if m.CountsSettings {
		return byRuns{}
	}
	return byRolls{}
}

// byRolls has a column for one roll cut one way (Gilmore and Gomory 1961). Its
// relaxation is tight, so a proof is always near.
type byRolls struct{}

func (byRolls) branching() tree.Branching { return tree.OnRolls{} }

func (byRolls) treeShare(_, manyItems bool) share {
	if manyItems {
		return share{0.3, 0}
	}
	return share{0.5, 0.3}
}

func (byRolls) neighbourhood() lns.Neighbourhood {
	return lns.Neighbourhood{Rounding: dive.ByRolls{Params: dive.DefaultParams()}, Scale: 2, FirstRepair: 10, ManyItems: dive.ManyItems}
}

// byRuns has a column for a setting together with its run length (Vanderbeck 2000).
type byRuns struct{}

// manyByRuns is where its relaxation starts to take seconds.
const manyByRuns = 120

func (byRuns) branching() tree.Branching { return &tree.OnRuns{} }

func (byRuns) treeShare(proofIsNear, manyItems bool) share {
	switch {
	case manyItems: // its root takes seconds, and adds little to the first bound
		return share{-0.1, 0.4}
	case proofIsNear:
		return share{0.3, 0.55}
	}
	return share{0.12, 0.15}
}

func (byRuns) neighbourhood() lns.Neighbourhood {
	return lns.Neighbourhood{Rounding: dive.ByRuns{Params: dive.DefaultParams()}, WholeRuns: true, Scale: 1, FirstRepair: 3, ManyItems: manyByRuns}
}
