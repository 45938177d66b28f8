package desk

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// NoOrders is the fault of a draft all of whose orders are made or removed.
const NoOrders message.Kind = "no orders"

// Review is what planning a draft would do. Its batches list no recorded rolls, and
// their quantities are totals. They can be planned unless it has Failed.
type Review struct {
	intake.Result
	// Changes sets the batch beside the plan that it starts from or replaces, or else
	// beside its file. It is nil unless there is exactly one batch.
	Changes       *amend.Comparison
	Work          amend.Work // what has been cut of that plan
	RecordedRolls int        // of the plan that the draft follows
	Asks          bool       // it matters whether the file's quantities are totals or what is left

	// These tell of the plans that have the batches' names.
	Replaces bool
	Revision int // the highest that is in force, or 0
	CutRolls int

	states   []*State    // of each batch
	today    *trim.Batch // the plan that the draft follows
	remnants amend.Materials
}

// Review reads a draft against the desk as that is now. Every fault is in the account.
func (s Service) Review(ctx context.Context, d *Draft) (*Review, error) {
	if d.Follows != nil {
		return s.reviewFollowing(ctx, d)
	}
	r := &Review{Result: d.Read()}
	d.Machine.label(r.Batches)
	for i, b := range r.Batches {
		state, err := s.Open(ctx, b.ID)
		if err != nil {
			return nil, err
		}
		r.meet(state)
		earlier := state.batchAsCut()
		if earlier != nil {
			r.Work, err = amend.WorkOf(earlier, new(Following).work(state, earlier))
			if err != nil {
				return nil, err
			}
			r.Batches[i] = r.asTotals(d, b, earlier, state.Record)
		}
		if len(r.Batches) == 1 {
			r.Batches[i] = r.amended(d, r.Batches[i], cmp.Or(earlier, b))
		}
	}
	if len(r.Batches) > 1 && len(d.Amendments) > 0 {
		r.log().Warn("the table is split into several batches, so what was changed of single orders is not used")
	}
	return r, nil
}

func (r *Review) log() reading.Log { return r.Account.Log("") }

// Failed reports whether there is a fault.
func (r *Review) Failed() bool { return r.log().Failed() }

// meet takes note of what the desk has under the name of the next batch.
func (r *Review) meet(state *State) {
	r.states = append(r.states, state)
	r.Replaces = r.Replaces || state.hasBatch()
	r.Revision = max(r.Revision, state.Current)
	r.CutRolls += state.Record.Rolls()
}

// amended makes the planner's amendments to the only batch, and compares the result.
func (r *Review) amended(d *Draft, b, earlier *trim.Batch) *trim.Batch {
	log := r.log()
	out := d.Amendments.Apply(b, earlier, log)
	r.remnants.Apply(out.Batch)
	keepRestOf(out.Batch, earlier)
	r.Changes = new(out.Compare(earlier))
	if len(out.Orders) == 0 {
		log.Refuse(NoOrders.New("no order is left to plan: add one, or drop a newer export"))
	}
	if log.Failed() {
		return out.Batch
	}
	if d.Follows != nil || len(d.Amendments) > 0 {
		r.Changes.WarnOfGaps(log)
		out.Locked = out.ReleaseLocks(earlier, log)
	}
	record := r.states[0].Record
	followed, notes := cuts.Follow(out.Batch, record, len(record))
	for _, note := range notes {
		log.Remark("%s", note)
	}
	log.Refuse(followed.Validate())
	return out.Batch
}

// keepRestOf leaves a plan tied to the one whose rest it holds, although a file replaces
// its labels. Otherwise the floor would be offered that one's rolls again.
func keepRestOf(b, earlier *trim.Batch) {
	rolls, err := strconv.Atoi(earlier.Labels[replan.RestAfterLabel])
	if err == nil && b.Labels[replan.RestOfLabel] == "" {
		b.Labels = replan.RestOf(b.Labels, earlier.Labels[replan.RestOfLabel], rolls)
	}
}

// Unlisted returns the orders that a file leaves out although they are not finished.
func (r *Review) Unlisted(d *Draft) (items []amend.Item) {
	if r.Changes == nil {
		return nil
	}
	for _, row := range r.Changes.Orders {
		if a := d.Amendments.Of(row.Item); row.Change == amend.Removed && !a.Removed && !r.IsFinished(d, row) {
			items = append(items, row.Item)
		}
	}
	return items
}

// IsFinished reports whether all of an order has been cut. Tomorrow's orders are those that have not.
func (r *Review) IsFinished(d *Draft, order amend.Row) bool {
	quantity, err := trim.ParseDecimal(order.Texts[field.Min.Name])
	made := r.Work.Amounts[order.Name]
	return err == nil && !d.IsTomorrow() && !made.IsZero() && made.Cmp(quantity) >= 0
}

// KeepUnlisted puts back all the Unlisted orders, for a file that holds only what is new.
func (s Service) KeepUnlisted(ctx context.Context, d *Draft) error {
	review, err := s.Review(ctx, d)
	if err != nil {
		return err
	}
	for _, item := range review.Unlisted(d) {
		d.Amendments = d.Amendments.With(amend.Amendment{Item: item, Kept: true})
	}
	return s.save(ctx, d)
}

// Marker changes whenever planning would replace other orders than the review shows, or carry over other work.
func (r *Review) Marker(d *Draft) string {
	replaced := map[string][]trim.Order{}
	for _, state := range r.states {
		if state.hasBatch() {
			replaced[state.BatchID] = state.Step.Batch.Orders
		}
	}
	text, _ := json.Marshal(replaced) // they were read from JSON
	if d.IsTomorrow() {
		text = fmt.Append(text, r.Work.Amounts)
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(text))
}
