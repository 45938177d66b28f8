package desk

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/replan"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// Following makes a draft start from a plan's batch, as that is whenever the draft
// is read. So nothing that reaches the plan meanwhile is lost. It is stored as a Draft is.
type Following struct {
	BatchID  string
	Tomorrow bool `json:",omitempty"` // the draft is another plan, for what this one leaves
	AllCut   bool `json:",omitempty"` // tomorrow takes the whole plan for cut, and not only what is recorded

	// A newer export is read with the stock list of the first day, and may count from that day too.
	Gone []string                `json:",omitempty"` // stock that has been used up or removed since
	Made map[string]trim.Decimal `json:",omitempty"` // of each order, on earlier days

	Remnants amend.Materials `json:",omitempty"` // of earlier days
	Table    *OrdersTable    `json:",omitempty"`
}

// IsTomorrow reports whether the draft is for what another plan leaves.
func (d *Draft) IsTomorrow() bool { return d.Follows != nil && d.Follows.Tomorrow }

// Sequel says what a draft is to make of a plan.
type Sequel struct {
	BatchID  string
	Tomorrow bool
	Export   *sheet.File // newer orders, or nil
}

// Follow stores a draft that starts from a plan, however that arrived. It has the
// machine of the draft that the plan came from, if any, to read an export with.
func (s Service) Follow(ctx context.Context, sequel Sequel) (*Draft, error) {
	state, plan, err := s.followed(ctx, sequel.BatchID)
	if err != nil {
		return nil, err
	}
	origin, err := s.Draft(ctx, state.Step.Draft)
	if errors.As(err, new(*Refusal)) {
		origin = &Draft{}
	} else if err != nil {
		return nil, err
	}
	follows := *cmp.Or(origin.Follows, &Following{})
	follows.Table = origin.table()
	follows.AllCut = false
	follows.BatchID = sequel.BatchID
	follows.Tomorrow = sequel.Tomorrow
	d := &Draft{Key: rand.Text(), Follows: &follows, Name: plan.ID, Date: plan.Date}
	d.Machine = origin.Machine
	d.Stock = origin.Stock
	d.Today = origin.Today
	if sequel.Tomorrow {
		d.Date = max(dayOf(plan).AddDate(0, 0, 1).Format(time.DateOnly), time.Now().Format(time.DateOnly))
		d.Name = nameOn(d.Date, plan)
	}
	if sequel.Export != nil {
		if err := s.takeExport(ctx, d, *sequel.Export); err != nil {
			return nil, err
		}
	}
	return d, s.keepNew(ctx, d)
}

// followed returns a plan's state, and its batch with all that has been cut.
func (s Service) followed(ctx context.Context, batchID string) (*State, *trim.Batch, error) {
	state, err := s.Open(ctx, batchID)
	if err != nil {
		return nil, nil, err
	}
	batch := state.batchAsCut()
	if batch == nil {
		return nil, nil, refuse(NoEarlierPlan, "the plan %s has no orders to start from", message.Quote(batchID))
	}
	return state, batch, nil
}

// batchAsCut returns the batch on the desk with the whole record, or nil. Under a
// message that was rejected unread, it is that of the plan in force.
func (s *State) batchAsCut() (b *trim.Batch) {
	switch {
	case s.hasBatch():
		b, _ = cuts.Follow(s.Step.Batch, s.Record, s.Step.Recorded)
	case s.InForce != nil:
		b, _ = cuts.Follow(s.InForce.Batch, s.Record, s.InForce.Plan.RecordEntries)
	}
	return b
}

func dayOf(b *trim.Batch) time.Time {
	day, _ := time.Parse(time.DateOnly, cmp.Or(b.Date, time.Now().Format(time.DateOnly))) // a batch is valid
	return day
}

// nameOn names the plan that follows one on another day.
func nameOn(date string, plan *trim.Batch) string {
	if renamed := strings.Replace(plan.ID, dayOf(plan).Format(time.DateOnly), date, 1); renamed != plan.ID {
		return renamed
	}
	return plan.ID + " " + date
}

// reviewFollowing goes from the plan through the export and the night to the amendments.
func (s Service) reviewFollowing(ctx context.Context, d *Draft) (*Review, error) {
	state, plan, err := s.followed(ctx, d.Follows.BatchID)
	if err != nil {
		return nil, err
	}
	r := &Review{Result: intake.Result{Account: &reading.Reading{}}, today: plan, RecordedRolls: state.Record.Rolls()}
	r.remnants = amend.Materials{}
	maps.Copy(r.remnants, d.Follows.Remnants)
	r.Work, err = amend.WorkOf(plan, d.Follows.work(state, plan))
	if err != nil {
		return nil, err
	}
	earlier := withoutRecord(plan, state.Record)
	batch := r.withFiles(d, earlier, state)
	if batch == nil {
		r.Batches = nil
		return r, nil
	}
	if d.Follows.Tomorrow {
		r.checkTomorrow(d, state)
		earlier = r.tomorrow(d, earlier)
		batch = r.tomorrow(d, batch)
		state, err = s.Open(ctx, d.Name)
		if err != nil {
			return nil, err
		}
	}
	batch = new(*batch)
	batch.ID = earlier.ID
	if d.Seconds > 0 {
		d.limitTime(batch)
	}
	r.meet(state)
	r.Batches = []*trim.Batch{r.amended(d, batch, earlier)}
	if d.Follows.Tomorrow {
		r.warnOfDropped(state)
	}
	return r, nil
}

// work returns the patterns that count as cut.
func (f *Following) work(state *State, plan *trim.Batch) []trim.Pattern {
	patterns := slices.DeleteFunc(slices.Clone(plan.Locked), func(p trim.Pattern) bool { return !p.Cut })
	if !f.Tomorrow || !f.AllCut || !state.HasPlan() {
		return patterns
	}
	for i, p := range state.Step.Plan.Patterns {
		p.Rolls -= state.Tally.Cut[i]
		if p.Rolls > 0 {
			patterns = append(patterns, p)
		}
	}
	return patterns
}

func (r *Review) tomorrow(d *Draft, b *trim.Batch) *trim.Batch {
	const day = 24 * time.Hour
	next, remnants := r.Work.Later(b, int(dayOf(&trim.Batch{Date: d.Date}).Sub(dayOf(r.today))/day))
	maps.Copy(r.remnants, remnants)
	next.Orders = r.Work.Remaining(next.Orders)
	next.ID = d.Name
	next.Date = d.Date
	next.Labels = replan.Unlinked(b.Labels)
	if !d.Follows.AllCut {
		next.Labels = replan.RestOf(b.Labels, d.Follows.BatchID, r.RecordedRolls)
	}
	return next
}

// checkTomorrow also tells what becomes of the rolls that today's plan has left.
func (r *Review) checkTomorrow(d *Draft, today *State) {
	log := r.log()
	if _, err := time.Parse(time.DateOnly, d.Date); err != nil {
		log.Refuse(message.New("%s must be a day such as 2026-06-01", field.Date))
	}
	if d.Name == d.Follows.BatchID {
		log.Refuse(errors.New("tomorrow's plan needs another name than today's"))
	}
	uncut := 0
	if today.InForce != nil {
		for i := range today.InForce.Plan.Patterns {
			uncut += today.InForce.Left(i)
		}
	}
	switch {
	case d.Follows.AllCut && !today.hasFinishedPlan():
		log.Refuse(errors.New("today's page has no finished plan to count as cut: finish or undo its last step, or count what is recorded"))
	case d.Follows.AllCut && today.InForce != nil && !today.IsAccepted():
		log.Warn("the plan that counts as cut is the one on today's page, which is not accepted, so the floor is cutting another")
	case !d.Follows.AllCut && uncut > 0:
		log.Warn("today's plan still has raw rolls for the floor to cut, %d in all. Accepting this plan stops it on the floor, "+
			"so record all cuts first. To let the shift run on, count the whole of today's plan as cut", uncut)
	}
}

// namedInNote keeps a note on orders to a line or two.
const namedInNote = 6

// warnOfDropped names the orders that only an earlier plan for tomorrow has. The draft starts from today's, so no row shows them.
func (r *Review) warnOfDropped(replaced *State) {
	if !replaced.hasBatch() {
		return
	}
	var dropped []string
	for _, o := range replaced.Step.Batch.Orders {
		isSame := func(other trim.Order) bool { return other.ID == o.ID }
		if !slices.ContainsFunc(r.today.Orders, isSame) && !slices.ContainsFunc(r.Batches[0].Orders, isSame) {
			dropped = append(dropped, o.ID)
		}
	}
	if len(dropped) > 0 {
		r.log().Warn("the plan that this replaces has orders that it lacks: %s", reading.Some(dropped, namedInNote))
	}
}

// settle leaves a draft that has been planned with nothing but the plan that it has become.
func (d *Draft) settle(r *Review) {
	planned := r.Batches[0]
	next := Following{BatchID: planned.ID, Made: d.Follows.Made, Remnants: r.remnants, Table: d.table()}
	isInStore := trim.Only(amend.StockIDs(planned)...).Allows
	maps.DeleteFunc(next.Remnants, func(stock, _ string) bool { return !isInStore(stock) })
	next.Gone = slices.DeleteFunc(slices.Concat(d.Follows.Gone, amend.StockIDs(r.today)), isInStore)
	if d.Follows.Tomorrow {
		next.Made = r.Work.With(d.Follows.Made)
	}
	d.Follows = &next
	d.Stock = cmp.Or(d.NewStock, d.Stock)
	d.NewStock = nil
	d.Amendments = nil
	d.dropExport()
}
