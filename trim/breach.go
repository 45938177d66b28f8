package trim

import (
	"fmt"
	"strings"
)

// Breach is one rule that a plan breaks, or one figure that it states wrongly.
type Breach struct {
	Pattern int    // the pattern that breaks it, from 1; 0 if no single one does
	Order   string // the order that gets too much or too little, if one does
	Cause   string // names the place too
}

// PlanError says why a plan fails the check.
type PlanError struct{ Breaches []Breach }

// Error gives the first ten causes on one line.
func (e *PlanError) Error() string {
	const shown = 10
	var causes []string
	for _, breach := range e.Breaches[:min(shown, len(e.Breaches))] {
		causes = append(causes, breach.Cause)
	}
	if more := len(e.Breaches) - shown; more > 0 {
		causes = append(causes, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(causes, "; ")
}
