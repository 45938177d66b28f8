package lengths

import (
	"math"
	"slices"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/milp"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

// Task is one try to cut what remains of a subproblem in new runs of one source.
type Task struct {
	Subproblem *model.Subproblem // tightened for the cutoff
	Source     int32
	Cutoff     float64
	// Known are the lengths of a solution that the task should beat, or nil if there is none.
	Known []int
	// Work limits HiGHS.
	Work int64
}

// Improve draws a level under the cutoff, looks there for a vector with a low load, and has HiGHS choose the lanes.
// It returns the runs, or nil.
func Improve(meter *effort.Meter, params *Params, task Task) method.Solution {
	l := newLevels(task.Subproblem, task.Source)
	c := &climb{meter: meter, params: params, levels: &l, gauge: newGauge(meter, &params.Load, &l)}
	at, exists := c.drawLevel(&task)
	if !exists {
		return nil
	}
	lengths, load := c.descend(c.startAt(at, task.Known))
	if load > overfull {
		return nil
	}
	result := milp.ForLengths(task.Subproblem, task.Source, lengths).Solve(meter, task.Cutoff, task.Work)
	if !result.Found {
		return nil
	}
	return result.Runs
}

// climb is a local search for the vector of a level that has the least load.
type climb struct {
	meter  *effort.Meter
	params *Params
	levels *levels
	gauge  *gauge
}

// drawLevel draws a level with about as many settings as the known solution, or without one with all that are allowed.
// The most rolls that the cutoff allows are the easiest, but fewer gain more at once.
func (c *climb) drawLevel(task *Task) (at level, exists bool) {
	candidates := []int{len(task.Known) - 1, len(task.Known), len(task.Known) + 1}
	if task.Known == nil {
		candidates = []int{min(c.levels.mostSettings, c.params.MaxFirstSettings, task.Subproblem.LiveItems())}
	}
	candidates = slices.DeleteFunc(candidates, func(settings int) bool {
		rolls := c.levels.rollsFor(settings, task.Cutoff)
		return settings < 1 || settings > c.levels.mostSettings || rolls.Lo > rolls.Hi
	})
	if len(candidates) == 0 {
		return level{}, false
	}
	settings := candidates[c.meter.Random.IntN(len(candidates))]
	rolls := c.levels.rollsFor(settings, task.Cutoff)
	most := max(rolls.Lo, min(rolls.Hi, settings*c.gauge.maxNeed)) // one lane of such a run meets any need
	towardFewest := c.meter.Random.Float64()
	if task.Known != nil {
		towardFewest = math.Pow(towardFewest, c.params.StridePower)
	}
	drawn := float64(most) * math.Pow(float64(rolls.Lo)/float64(most), towardFewest)
	multiple := c.levels.machine.RunMultiple
	spare := int(math.Round((drawn - float64(rolls.Lo)) / float64(multiple)))
	return level{settings: settings, rolls: min(rolls.Hi, rolls.Lo+spare*multiple)}, true
}

// startAt returns a vector of a level: in proportion to the known one, or to random shares.
func (c *climb) startAt(at level, known []int) []int {
	shares := make([]float64, at.settings)
	likeKnown := len(known) == at.settings && c.meter.Random.IntN(2) == 0
	total := 0.0
	for k := range shares {
		shares[k] = c.meter.Random.ExpFloat64()
		if likeKnown {
			shares[k] = float64(known[k])
		}
		total += shares[k]
	}
	machine := c.levels.machine
	lengths := slices.Repeat([]int{machine.MinRun}, at.settings)
	spare := (at.rolls - at.settings*machine.MinRun) / machine.RunMultiple
	left := spare
	for k, share := range shares {
		multiples := min(left, int(float64(spare)*share/total))
		lengths[k] += multiples * machine.RunMultiple
		left -= multiples
	}
	for range left {
		lengths[c.meter.Random.IntN(at.settings)] += machine.RunMultiple
	}
	return lengths
}

// descend moves rolls from one run to another wherever that does not raise the load. It returns the last vector and its load.
func (c *climb) descend(lengths []int) ([]int, float64) {
	machine := c.levels.machine
	random := c.meter.Random
	load := c.gauge.load(lengths, math.Inf(1))
	for range c.params.MovesPerRun * (len(lengths) - 1) {
		from := random.IntN(len(lengths))
		to := random.IntN(len(lengths))
		spare := (lengths[from] - machine.MinRun) / machine.RunMultiple
		if from == to || spare == 0 || c.meter.Stopped() {
			continue
		}
		// The logarithm of the step is drawn evenly, as the load has both narrow and wide valleys.
		rolls := machine.RunMultiple * int(math.Pow(float64(spare+1), random.Float64()))
		lengths[from] -= rolls
		lengths[to] += rolls
		if moved := c.gauge.load(lengths, load); moved <= load {
			load = moved
			continue
		}
		lengths[from] += rolls
		lengths[to] -= rolls
	}
	return lengths, load
}
