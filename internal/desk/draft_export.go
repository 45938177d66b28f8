package desk

import (
	"context"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/trim"
)

func (s Service) takeExport(ctx context.Context, d *Draft, export sheet.File) error {
	d.dropExport()
	d.Orders = export
	d.Given = time.Now()
	d.Headers = headersOf(d.Rows())
	return s.recall(ctx, d)
}

func (d *Draft) dropExport() {
	d.Orders = sheet.File{}
	d.Headers = ""
	d.Corrections = nil
	d.Recalled = false
	d.Quantities = ""
	d.Amendments = slices.DeleteFunc(d.Amendments, func(a amend.Amendment) bool { return a.Kept && len(a.Texts) == 0 })
}

// RemoveExport leaves a draft that follows a plan with that plan's orders.
func (s Service) RemoveExport(ctx context.Context, d *Draft) error {
	if d.Follows == nil {
		return errNotPossible
	}
	d.dropExport()
	return s.save(ctx, d)
}

// readExport reads the newer orders with the latest table of stock, as only
// that tells which coil is of which material. Without one the plan's batch is the machine.
func (d *Draft) readExport(plan *trim.Batch) intake.Result {
	request := d.request()
	if clock := plan.Slitters()[0].Schedule; clock != nil {
		timed := &trim.Batch{Schedule: clock}
		request.Choices = Choices(request.Choices).
			with(option.Of(field.Start).With(clock.Start.Format(time.RFC3339))).
			with(option.Of(field.MinutesPerRoll).With(typed.Text(field.MinutesPerRoll, timed, time.UTC)))
	}
	request.Form.MayIdle = true
	result := d.read(request)
	hasList := slices.ContainsFunc(result.Account.Tables, func(t *reading.Table) bool { return t.Holds == machine.Kind.Noun })
	if !hasList && (d.NewStock == nil || d.IsWhole()) {
		base := *plan
		base.Orders = nil
		base.Locked = nil
		base.Manual = nil
		result = d.read(intake.Request{Orders: d.Orders, ID: d.Name, Choices: d.Corrections, Base: &base})
	}
	d.Machine.label(result.Batches)
	if d.Corrections.Value(option.GroupBy.Name) != "" {
		result.Batches = slices.DeleteFunc(result.Batches, func(b *trim.Batch) bool { return !hasLabels(plan, b.Labels) })
	}
	log := result.Account.Log(d.Orders.Name)
	switch {
	case log.Failed():
	case len(result.Batches) != 1:
		log.Refuse(message.New("%s does not give one batch that is this plan's", message.Given{Option: option.GroupBy.Name}))
	case !d.IsWhole() && result.Batches[0].Unit != plan.Unit:
		log.Refuse(message.New("is read in %s, but the plan is in %s", result.Batches[0].Unit, plan.Unit))
	}
	return result
}

func hasLabels(b *trim.Batch, labels map[string]string) bool {
	for key, value := range labels {
		if b.Labels[key] != value {
			return false
		}
	}
	return true
}

// withExport returns the plan's batch with the export's orders, as totals of its day.
func (r *Review) withExport(d *Draft, plan *trim.Batch, state *State) *trim.Batch {
	export := r.asTotals(d, r.Batches[0], plan, state.Record)
	if len(d.Follows.Made) > 0 && r.namesOrders() {
		r.Asks = true
		if d.Quantities != Left {
			export.Orders = amend.Work{Amounts: d.Follows.Made}.Remaining(export.Orders)
			r.log().Remark("what was cut for these orders on earlier days is taken off their totals")
		}
	}
	if d.IsWhole() {
		return export
	}
	// The plan may have stock that the list has not.
	r.Account.Notes = slices.DeleteFunc(r.Account.Notes, func(n reading.Note) bool { return n.Text.Has(reading.NoneListed) })
	return amend.WithOrders(plan, export, d.Follows.Gone, r.log())
}
