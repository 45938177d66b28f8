// Package desk is the planner's desk: all that can be done to a plan between
// the orders and its acceptance. It knows no HTTP and prints nothing, so pages
// and commands share it.
//
// A draft holds the files and the choices from which batches are read. Planning
// it puts a step on the stack of each batch, which a worker solves. Every edit
// is one more step, undoing takes it off, and redoing puts it back. Only a step
// that is accepted becomes a revision, and so counts in reports. All of this is in the database.
//
// An operation on a plan says which version of it the planner saw, and returns
// store.ErrOvertaken if there is another by now. What the desk declines is a
// *Refusal. After either, the plan is as it was.
package desk

import (
	"log/slog"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
)

// KeptDays is how long drafts and steps outlast their last use.
const KeptDays = 30

// Service is safe for concurrent use, by any number of processes.
type Service struct {
	Store *store.Store
	Queue *queue.Queue
	Log   *slog.Logger
}
