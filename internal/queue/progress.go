package queue

import (
	"encoding/json"

	"github.com/deckle/deckle/trim"
)

// Progress is a message on ProgressSubject: the figures of the best plan so far.
type Progress struct {
	Ticket
	Seconds     float64       `json:"seconds"` // since the solve began
	TimeLimit   float64       `json:"time_limit_seconds"`
	Profit      trim.Decimal  `json:"profit"`
	Bound       *trim.Decimal `json:"bound"`
	Gap         *float64      `json:"gap"`
	Rolls       int           `json:"rolls"`
	Changes     int           `json:"changes"`
	TrimPercent float64       `json:"trim_percent"`
}

// Report tells whoever is listening how the solve of a delivery is going.
// Nothing keeps or repeats the message.
func (d *Delivery) Report(p Progress) {
	if takes(d.from.stream.CachedInfo().Config.Subjects, ProgressSubject) {
		return // it would pile up among the batches, and could push them out
	}
	p.Sequence = d.Sequence
	p.Urgent = d.Urgent
	if data, err := json.Marshal(p); err == nil {
		_ = d.from.queue.conn.Publish(ProgressSubject, data) // the next one, or the result, takes its place
	}
}
