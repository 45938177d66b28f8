package sequence

import (
	"context"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// workload is one machine and its patterns.
type workload struct {
	machine      trim.Machine
	locked, free []trim.Pattern
	ordered      bool // free is in cutting order
}

// byMachine takes a priced plan's patterns apart.
func byMachine(b *trim.Batch, patterns []trim.Pattern) (loads []*workload) {
	byID := map[string]*workload{}
	for _, machine := range b.Slitters() {
		byID[machine.ID] = &workload{machine: machine}
		loads = append(loads, byID[machine.ID])
	}
	for _, pattern := range patterns {
		if load := byID[pattern.Machine]; pattern.Locked {
			load.locked = append(load.locked, pattern)
		} else {
			load.free = append(load.free, pattern)
		}
	}
	return loads
}

// onKnives returns the setting that the first free pattern finds, as a pattern:
// the last locked one, or else the current setting, which has no stock. It has
// no pieces if nothing is known.
func (w *workload) onKnives() trim.Pattern {
	if len(w.locked) > 0 {
		return w.locked[len(w.locked)-1]
	}
	return rules.CurrentPattern(w.machine)
}

// orderMachines takes the machines one at a time. An order that several of them cut
// ties their timelines together. So in a first round each counts on the machines
// after it to be on time, and if an order is late a second sees them as they are.
func orderMachines(ctx context.Context, x *index, loads []*workload) (*trim.Plan, error) {
	first, err := orderEach(ctx, x, loads)
	if err != nil || len(loads) == 1 || lateMinutes(first).IsZero() {
		return first, err
	}
	second, err := orderEach(ctx, x, loads)
	if err != nil {
		return nil, err
	}
	lateness := lateMinutes(second).Cmp(lateMinutes(first))
	if lateness < 0 || lateness == 0 && second.KnifeMoves < first.KnifeMoves {
		return second, nil
	}
	return first, nil
}

// orderEach is one round. It leaves each workload in cutting order.
func orderEach(ctx context.Context, x *index, loads []*workload) (*trim.Plan, error) {
	sequences := make([]sequence, len(loads))
	timelines := make([]timeline, len(loads))
	settings := 0
	for i, load := range loads {
		sequences[i] = x.groupBySetting(load)
		timelines[i] = x.timelineOf(load)
		settings += len(sequences[i])
	}
	var patterns []trim.Pattern
	for i, load := range loads {
		if len(load.free) > 0 {
			times := x.newTimetable(load, sequences[i], i, timelines)
			share := effortShare(len(sequences[i])) / effortShare(settings)
			best := arrange(ctx, sequences[i], times, share)
			load.free = x.patternsOf(best, load.onKnives(), times.laneQueues())
			load.ordered = true
			timelines[i] = x.timelineOf(load)
		}
		patterns = slices.Concat(patterns, load.locked, load.free)
	}
	for i := range patterns {
		patterns[i].Knives = trim.Knives(x.batch, patterns[i])
	}
	return trim.Price(x.batch, patterns)
}

func lateMinutes(plan *trim.Plan) (total trim.Decimal) {
	for _, made := range plan.Production {
		if made.LateMinutes != nil {
			total = total.Add(*made.LateMinutes)
		}
	}
	return total
}
