package trim

import (
	"slices"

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
type PlanError struct {
	Breaches []Breach

	found *[]finding.Breach // the same as data; nil in a literal
}

func newPlanError(found []finding.Breach) *PlanError {
	e := &PlanError{found: &found}
	for _, breach := range found {
		e.Breaches = append(e.Breaches, breachOf(breach))
	}
	return e
}

func breachOf(found finding.Breach) Breach {
	return Breach{Pattern: found.Pattern, Order: found.Order, Cause: found.Cause.String()}
}

// finding returns a breach as data, or its text if it is not as Check left it.
func (e *PlanError) finding(i int) finding.Breach {
	breach := e.Breaches[i]
	if e.found != nil && i < len(*e.found) && breachOf((*e.found)[i]) == breach {
		return (*e.found)[i]
	}
	return finding.Breach{Pattern: breach.Pattern, Order: breach.Order, Cause: message.Text(breach.Cause)}
}

// Error gives the first ten causes on one line.
func (e *PlanError) Error() string { return e.summary().String() }

func (e *PlanError) summary() message.Message {
	const shown = 10
	var causes []message.Message
	for i := range min(shown, len(e.Breaches)) {
		causes = append(causes, e.finding(i).Cause)
	}
	if more := len(e.Breaches) - shown; more > 0 {
		causes = append(causes, message.New("and %d more", more))
	}
	return message.Join("; ", causes...)
}

// Unwrap returns an error for each breach.
func (e *PlanError) Unwrap() []error {
	each := make([]error, len(e.Breaches))
	for i := range each {
		each[i] = e.finding(i)
	}
	return each
}

// Equal reports whether two errors list the same breaches.
func (e PlanError) Equal(other PlanError) bool { return slices.Equal(e.Breaches, other.Breaches) }
