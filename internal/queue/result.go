package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/trim"
)

// headerRoom is the part of the server's largest payload left for headers.
const headerRoom = 256

// shortReason is what a truncated result keeps of its reason, which can list a hundred faults.
const shortReason = 200

// ErrNotKept means that a result reached live subscribers, but the stream of
// results had no room for it.
var ErrNotKept = errors.New("the stream of results has no room")

// Result is a message on ResultSubject: one JSON object with the fields of both parts.
type Result struct {
	Plan *trim.Plan
	Receipt
}

// Receipt says which message a plan answers, and where it is stored.
type Receipt struct {
	Sequence     uint64 `json:"sequence,omitempty"` // of the batch's message, as its publisher was told
	Urgent       bool   `json:"urgent,omitempty"`
	Revision     int    `json:"revision"`
	Current      bool   `json:"current"`                 // no later revision had a result yet
	ReplacedDate string `json:"replaced_date,omitempty"` // the day of the revision before, if it was another
	Truncated    bool   `json:"truncated,omitempty"`     // some patterns and production did not fit
}

// MarshalJSON joins the two objects, as a Plan writes its own JSON and so cannot be embedded.
func (r Result) MarshalJSON() ([]byte, error) {
	plan, err := json.Marshal(r.Plan)
	if err != nil {
		return nil, err
	}
	receipt, err := json.Marshal(r.Receipt)
	if err != nil {
		return nil, err
	}
	return append(append(plan[:len(plan)-1], ','), receipt[1:]...), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (r *Result) UnmarshalJSON(data []byte) error {
	return errors.Join(json.Unmarshal(data, &r.Plan), json.Unmarshal(data, &r.Receipt))
}

// encode leaves out what it must to keep within limit: first the lists of the
// alternatives, then the plan's own with most of the reason, then the alternatives.
func (r Result) encode(limit int) ([]byte, error) {
	plan := *r.Plan
	r.Plan = &plan
	data, err := r.MarshalJSON()
	for _, shorten := range []func(){
		func() {
			plan.Alternatives = slices.Clone(plan.Alternatives)
			for i := range plan.Alternatives {
				plan.Alternatives[i].Patterns = nil
				plan.Alternatives[i].Production = nil
			}
		},
		func() {
			plan.Patterns = nil
			plan.Production = nil
			plan.Reason = fmt.Sprintf("%.*s", shortReason, plan.Reason)
			plan.PlainReason = ""
		},
		func() { plan.Alternatives = nil },
	} {
		if err != nil || len(data) <= limit {
			break
		}
		shorten()
		r.Truncated = true
		data, err = r.MarshalJSON()
	}
	return data, err
}

// Announce publishes the result of a message, and returns once the stream of
// results has it. Announcing it again reaches live subscribers again.
func (q *Queue) Announce(ctx context.Context, m Message, result Result) error {
	if err := q.Connected(); err != nil {
		return err
	}
	result.Sequence = m.Sequence
	result.Urgent = m.Urgent
	data, err := result.encode(int(q.conn.MaxPayload()) - headerRoom)
	if err != nil {
		return err
	}
	publishCtx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	_, err = q.js.Publish(publishCtx, ResultSubject, data, jetstream.WithMsgID(m.ID()))
	if isOutOfRoom(err) || hasCode(err, codeSealed) || errors.Is(err, nats.ErrMaxPayload) {
		return fmt.Errorf("%w: %w", ErrNotKept, err)
	}
	if err != nil {
		_, _ = q.resultStream(ctx) // for the next try, in case it was deleted
	}
	return err
}
