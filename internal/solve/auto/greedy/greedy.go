// Package greedy builds solutions without a relaxation. It fills one setting after
// another as fully as it can (Haessler 1971), and may leave lanes that make up no setting.
package greedy

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/knapsack"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/method"
)

const (
	// lean is what a lane gains, in rolls, by moving the rest toward the mean width.
	lean = 0.01
	// finishingItems is the items from which many need the same run length.
	finishingItems = 100
	// itemWork is the work of choosing a run for each item, beside its knapsack.
	itemWork = 100
)

// Builder holds the working memory of one thread.
type Builder struct {
	Meter  *effort.Meter
	params *Params
	packer *knapsack.Solver
}

// New returns a builder that counts its work on a meter.
func New(meter *effort.Meter, params *Params) *Builder {
	return &Builder{Meter: meter, params: params, packer: knapsack.New(params.Knapsack)}
}

// way is how a filler chooses. By default it places the widest lanes first, which
// wastes least, and takes the setting that can run longest.
type way struct {
	surplus bool // cut all surplus that is worth its material
	evenly  bool // keep the narrow lanes from being left with nothing to make up a roll
}

// Build returns the best solution of a few plain ways, or else the one that lacks least.
func (b *Builder) Build(p *model.Subproblem) method.Solution {
	var best method.Solution
	leastLeft := math.Inf(1)
	leastCost := math.Inf(1)
	for _, surplus := range []bool{true, false} {
		// Where settings are free the relaxation comes soon, and any complete plan will do.
		for k := 0; k < 2 && (leastLeft > 0 || (k > 0 && p.CountsSettings)); k++ {
			f := b.newFiller(p, way{surplus: surplus, evenly: k > 0})
			if surplus && !f.raised {
				break
			}
			runs := f.fill()
			rest := p.After(runs)
			if left := rest.UnmetSize(); left < leastLeft || (left == leastLeft && rest.Cost < leastCost) {
				best = runs
				leastLeft = left
				leastCost = rest.Cost
			}
		}
	}
	return best
}

// filler is one solution under way. Its needs include the surplus that it wants.
type filler struct {
	*Builder
	*model.Subproblem
	way
	// finishing gives a run the length that the widest item needs, and looks for others
	// that need the same. That takes more than finishingItems to work.
	finishing bool

	firm   *model.Subproblem // has the true needs
	raised bool
	lean   float64
}

func (b *Builder) newFiller(p *model.Subproblem, how way) *filler {
	f := &filler{Builder: b, Subproblem: p.Clone(), way: how, firm: p.Clone(), finishing: p.CountsSettings && len(p.Items) > finishingItems}
	for i := 0; how.surplus && i < len(f.Items); i++ {
		wanted := f.Demands[i].Need
		for count, value := range f.Surplus(i) {
			if value > f.Items[i].UnitCost {
				wanted = wanted + count
				f.raised = true
			}
		}
		f.Raise(int32(i), wanted)
	}
	return f
}

// fill returns the runs up to where the cost is least, once the firm quantities are met.
func (f *filler) fill() method.Solution {
	var runs method.Solution
	mean := f.meanSize()
	least := math.Inf(1)
	enough := 0
	for {
		if f.firm.UnmetSize() == 0 {
			if f.firm.Cost >= least {
				break
			}
			least = f.firm.Cost
		}
		enough = len(runs)
		if f.Meter.Stopped() || f.UnmetSize() == 0 {
			break
		}
		if f.evenly {
			f.lean = math.Copysign(lean, mean-f.meanSize())
		}
		before := f.packer.Work
		run := f.next(false)
		if run.Rolls == 0 {
			run = f.next(true)
		}
		f.Meter.Work += f.packer.Work - before + int64(itemWork*len(f.Items))
		if run.Rolls == 0 {
			break
		}
		for _, p := range []*model.Subproblem{f.Subproblem, f.firm} {
			p.Cut(run)
			if p.CountsSettings {
				p.PayChange(run.Machine)
			}
		}
		runs = append(runs, run)
	}
	return runs[:enough].Merged()
}

// meanSize returns the mean size of the lanes in need.
func (f *filler) meanSize() float64 {
	lanes := 0.0
	for i, want := range f.Demands {
		lanes += float64(want.Need) / float64(f.Items[i].MostYield)
	}
	return f.UnmetSize() / max(1, lanes)
}
