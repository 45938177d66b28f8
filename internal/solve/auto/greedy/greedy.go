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
	// A random fill is even with evenChance. It makes settings e^(±dearnessSpread) times as
	// dear, moves each item's worth by up to about mostNoise, and takes up to mostDiscount
	// off that of an item whose firm quantity is met. More noise only adds trim.
	evenChance, dearnessSpread, mostNoise, mostDiscount = 0.3, 1, 0.004, 0.02
	// In half of the random fills up to mostScatter of the items aim at a random quantity, up
	// to scatterReach above their need. Other quantities suit other run lengths.
	mostScatter, scatterReach = 0.6, 0.25
	// finishingItems is the items from which many need the same run length.
	finishingItems = 100
	// itemWork is the work of choosing a run for each item, beside its knapsack.
	itemWork = 100
)

// Builder holds the working memory of one thread.
type Builder struct {
	*effort.Meter
	packer knapsack.Solver
}

// way is how a filler chooses. By default it places the widest lanes first, which
// wastes least, and takes the setting that can run longest.
type way struct {
	surplus bool // cut all surplus that is worth its material
	evenly  bool // keep the narrow lanes from being left with nothing to make up a roll

	dearness, discount float64   // multiply the worth of a setting, and of a lane that is not firm
	noise              []float64 // by item
	scatter            float64   // the chance that an item aims at a random quantity within its tolerance
}

// First returns the best solution of a few plain ways, or else the one that lacks least.
func (b *Builder) First(p *model.Subproblem) method.Solution {
	var best method.Solution
	leastLeft, leastCost := math.Inf(1), math.Inf(1)
	for _, surplus := range []bool{true, false} {
		// Where settings are free the relaxation comes soon, and any complete plan will do.
		for k := 0; k < 2 && (leastLeft > 0 || (k > 0 && p.CountsSettings)); k++ {
			f := b.newFiller(p, way{surplus: surplus, evenly: k > 0, dearness: 1, discount: 1})
			if surplus && !f.raised {
				break
			}
			runs := f.fill()
			rest := p.After(runs)
			if left := rest.Shortfall(); left < leastLeft || (left == leastLeft && rest.Cost < leastCost) {
				best, leastLeft, leastCost = runs, left, rest.Cost
			}
		}
	}
	return best
}

// Random fills in a way that is drawn at random.
func (b *Builder) Random(p *model.Subproblem) method.Solution {
	draw := b.Meter.Random
	how := way{
		surplus: true, evenly: draw.Float64() < evenChance,
		dearness: math.Exp(dearnessSpread * draw.NormFloat64()), discount: 1 - mostDiscount*draw.Float64(),
	}
	how.scatter = mostScatter * (2*draw.Float64() - 1)
	noise := mostNoise * draw.Float64()
	for range p.Items {
		how.noise = append(how.noise, noise*draw.NormFloat64())
	}
	return b.newFiller(p, how).fill()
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
				wanted, f.raised = wanted+count, true
			}
		}
		if want := f.Demands[i]; how.scatter > 0 && b.Meter.Random.Float64() < how.scatter {
			wanted = want.Need + b.Meter.Random.IntN(1+min(want.Room-want.Need, int(scatterReach*float64(want.Need))+f.Items[i].MostYield))
		}
		f.Raise(int32(i), wanted)
	}
	return f
}

// fill returns the runs up to where the cost is least, once the firm quantities are met.
func (f *filler) fill() method.Solution {
	var runs method.Solution
	mean, least, enough := f.meanSize(), math.Inf(1), 0
	for {
		if f.firm.Shortfall() == 0 {
			if f.firm.Cost >= least {
				break
			}
			least = f.firm.Cost
		}
		if enough = len(runs); f.Stopped() || f.Shortfall() == 0 {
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
		if f.Work += f.packer.Work - before + int64(itemWork*len(f.Items)); run.Rolls == 0 {
			break
		}
		for _, p := range []*model.Subproblem{f.Subproblem, f.firm} {
			if p.Cut(run); p.CountsSettings {
				p.Pay(run.Machine)
			}
		}
		runs = append(runs, run)
	}
	return runs[:enough].Merged()
}

// weight multiplies the worth of an item's lanes.
func (f *filler) weight(i int32) float64 {
	weight := 1.0
	if f.noise != nil {
		weight += f.noise[i]
	}
	if f.firm.Demands[i].Need == 0 {
		weight *= f.discount
	}
	return weight
}

// meanSize returns the mean size of the lanes in need.
func (f *filler) meanSize() float64 {
	lanes := 0.0
	for i, want := range f.Demands {
		lanes += float64(want.Need) / float64(f.Items[i].MostYield)
	}
	return f.Shortfall() / max(1, lanes)
}
