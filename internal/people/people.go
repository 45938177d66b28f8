// Package people says who acts, and what each role may do.
package people

import (
	"context"
	"slices"
)

// Role is a person's job.
type Role string

// The roles.
const (
	Planner  Role = "planner"
	Operator Role = "operator"
	Viewer   Role = "viewer"
)

// Roles lists every role.
var Roles = []Role{Planner, Operator, Viewer}

// Right is something that only some roles may do.
type Right int

// The rights. The zero value is the one that the fewest have.
const (
	Change     Right = iota // plan, submit, withdraw and import
	Read                    // see plans and reports, which show money
	RecordCuts              // say what has been cut
	SeeFloor                // see the work to be done, without money
	Anyone                  // needs no signing in
)

var rights = map[Role][]Right{
	Planner:  {Change, Read, RecordCuts, SeeFloor},
	Operator: {RecordCuts, SeeFloor},
	Viewer:   {Read, SeeFloor},
}

// Person is whoever acts. The zero value is a stranger.
type Person struct {
	Name string
	Role Role
}

// Those who hold a token of the settings, which is nobody's own.
var (
	SharedPlanner = Person{"shared token", Planner}
	SharedViewer  = Person{"read-only token", Viewer}
)

// Known reports whether p is not a stranger.
func (p Person) Known() bool { return p.Role != "" }

// May reports whether p has a right.
func (p Person) May(right Right) bool {
	return right == Anyone || slices.Contains(rights[p.Role], right)
}

type contextKey struct{}

// With returns a context in which p acts.
func With(ctx context.Context, p Person) context.Context {
	return context.WithValue(ctx, contextKey{}, p)
}

// From returns who acts: the sender of a request, or the user who runs a command. In a worker it is a stranger.
func From(ctx context.Context) Person {
	p, _ := ctx.Value(contextKey{}).(Person)
	return p
}
