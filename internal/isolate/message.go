package isolate

import (
	"errors"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/trim"
)

// Parent and child exchange JSON values on pipes of their own, because HiGHS
// may print to standard output.
const (
	requestsFD = 3
	repliesFD  = 4
)

// libraryVariable marks a process as a child, and names its HiGHS.
const libraryVariable = "DECKLE_SOLVER_CHILD"

const processName = "deckle-solver"

// request starts a solve or, without a batch, stops the one in progress.
type request struct {
	Batch   *trim.Batch   `json:"batch,omitempty"`
	Options solve.Options `json:"options,omitzero"`
}

// reply is the greeting with which a child starts, a better plan, the news of a
// dropped one, or the last word on a solve.
type reply struct {
	Version string              `json:"version,omitempty"`
	Library *highs.LibraryError `json:"library,omitempty"`

	Plan    *trim.Plan `json:"plan,omitempty"`
	Dropped string     `json:"dropped,omitempty"` // why

	Last    bool             `json:"last,omitempty"`
	Refusal *trim.BatchError `json:"refusal,omitempty"`
	Failure string           `json:"failure,omitempty"`
}

func lastReply(plan *trim.Plan, err error) reply {
	r := reply{Last: true, Plan: plan}
	if err != nil && !errors.As(err, &r.Refusal) {
		r.Failure = err.Error()
	}
	return r
}

func (r reply) err() error {
	switch {
	case r.Library != nil:
		return r.Library
	case r.Refusal != nil:
		return r.Refusal
	case r.Failure != "":
		return &Failure{"the solver failed: " + r.Failure}
	}
	return nil
}
