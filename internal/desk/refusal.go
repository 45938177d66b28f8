package desk

import "github.com/deckle/deckle/internal/message"

// The kinds of Refusal.
const (
	// NotPossible is an operation that the plan does not offer as it is, or on a part that it lacks.
	NotPossible message.Kind = "not possible"
	// PatternLocked is a change to a pattern that is locked or cut.
	PatternLocked message.Kind = "pattern locked"
	// BadRolls is a count of raw rolls that is out of range.
	BadRolls message.Kind = "bad rolls"
	// NoSuchOrder is a piece of an order that the batch does not have.
	NoSuchOrder message.Kind = "no such order"
	// OrderFitsNowhere is a new pattern for an order that no stock and machine on offer can cut.
	OrderFitsNowhere message.Kind = "order fits nowhere"
	// CannotMove is a move off a pattern's machine, or ahead of what is locked.
	CannotMove message.Kind = "cannot move"
	// LastPiece is the removal of all that a pattern holds.
	LastPiece message.Kind = "last piece"
	// CannotLock is a lock or a mark that would make the batch invalid.
	CannotLock message.Kind = "cannot lock"
	// CannotPrice is an edit that names what the batch does not have.
	CannotPrice message.Kind = "cannot price"
	// BreaksRule is the acceptance or the printing of a plan that fails the check.
	BreaksRule message.Kind = "breaks a rule"
	// NewerComing is the acceptance of a plan while a newer batch of its id is in the queue.
	NewerComing message.Kind = "newer coming"
	// Unfinished is the printing of a plan that is not there yet.
	Unfinished message.Kind = "unfinished"

	// NoSuchDraft is a draft that never was, or has been cleared away.
	NoSuchDraft message.Kind = "no such draft"
	// FaultyDraft is the planning of a draft from which no batch can be read.
	FaultyDraft message.Kind = "faulty draft"
	// NoSuchMachine is the choice of a machine that is not saved.
	NoSuchMachine message.Kind = "no such machine"
	// BadMachineName is a name that is empty or too long.
	BadMachineName message.Kind = "bad machine name"

	// NoEarlierPlan is planning again where no plan is stored to go on from.
	NoEarlierPlan message.Kind = "no earlier plan"
	// CannotFollow is planning again with a batch or a count that disagrees with the earlier plan.
	CannotFollow message.Kind = "cannot follow"
)

// Refusal is an operation that the desk declines, for a reason that is the user's to mend.
type Refusal struct{ why message.Message }

func refuse(kind message.Kind, format string, args ...any) error {
	return &Refusal{kind.New(format, args...)}
}

var errNotPossible = refuse(NotPossible, "that cannot be done to this plan as it is now")

// Kind is one of this package's.
func (r *Refusal) Kind() message.Kind { return r.why.Kind() }

// Message is the reason, for a front end to word.
func (r *Refusal) Message() message.Message { return r.why }

func (r *Refusal) Error() string { return r.why.String() }

// Unwrap gives access to a cause, such as a *trim.PlanError.
func (r *Refusal) Unwrap() error { return r.why }
