package manual

import "time"

// Event is something that happened to a batch.
type Event struct {
	At       time.Time
	By       string // empty for a worker, and where no name was kept
	Action   string // submitted, solved, accepted, cut, taken back or withdrawn
	Revision int    // 0 if it concerns none
	Status   string // of a revision that was solved

	Rolls       int // negative where they are taken back
	TrimPercent *float64

	// Only an entry of the record has these.
	Machine, Stock string
	Widths         string // from left to right
}
