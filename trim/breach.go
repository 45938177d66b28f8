package trim

import (
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
)

// Breach is one rule that a plan breaks, or one figure that it states wrongly.
type Breach struct {
	Pattern int    // the pattern that breaks it, from 1; 0 if no single one does
	Order   string // the order that gets too much or too little, if one does
	Cause   string // names the place too
}

// PlanError says why a plan fails the check.
type PlanError struct{ Breaches []Breach }

func newPlanError(found []finding.Breach) *PlanError {
	e := new(PlanError)
	breachesFound.keep(e, found)
	for _, breach := range found {
		e.Breaches = append(e.Breaches, breachOf(breach))
	}
	return e
}

func breachOf(found finding.Breach) Breach {
	return Breach{Pattern: found.Pattern, Order: found.Order, Cause: found.Cause.String()}
}

// Error gives the first ten causes on one line.
func (e *PlanError) Error() string {
	causes := make([]message.Message, len(e.Breaches))
	for i, breach := range e.Breaches {
		causes[i] = message.Text(breach.Cause)
	}
	return finding.List(causes).String()
}

// Unwrap returns an error for each breach.
func (e *PlanError) Unwrap() []error {
	found := breachesFound.of(e)
	each := make([]error, len(e.Breaches))
	for i, breach := range e.Breaches {
		if i < len(found) && breachOf(found[i]) == breach { // a caller may have changed it
			each[i] = found[i]
		} else {
			each[i] = finding.Breach{Pattern: breach.Pattern, Order: breach.Order, Cause: message.Text(breach.Cause)}
		}
	}
	return each
}
