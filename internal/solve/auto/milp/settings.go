package milp

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/pricing"
	"github.com/deckle/deckle/internal/solve/method"
)

// poolProgramme chooses among known settings, each with a binary for its use and the rolls of each source that takes it:
//
//	run       min run·used ≤ Σ rolls ≤ longest·used, and Σ rolls = run multiple·repeats
//	settings  Σ used ≤ max settings                                     for each machine
//	changes   Σ used, but for the setting on the knives ≤ changes + 1 if the first is free
//	width     Σ lanes·rolls = Σ lanes of its items                      for each source, where items share the width
type poolProgramme struct {
	programme *Programme
	p         *model.Subproblem

	options []option
	known   map[string]bool // the settings so far, each with its machine
	used    [][]term        // by machine: its settings
	changed [][]term        // by machine: those that are not on the knives

	shared   []*sharedWidth
	sharedAt map[widthOnSource]*sharedWidth
}

// option is the variable for the rolls of one source that are cut to one setting.
type option struct {
	source   int32
	setting  method.Lanes
	variable int
}

type widthOnSource struct{ lead, source int32 }

// sharedWidth deals the lanes of one width on one source to the items of that width.
type sharedWidth struct {
	balance []term      // the lanes that the settings give, less those that the items take
	takers  []slotLanes // the items
}

// OverPool returns the programme of a root that may use the settings of a pool, and those on the knives. The pool
// must be of that root, or of a tightened copy.
func OverPool(root *model.Subproblem, pool *pricing.Pool) *Programme {
	machines := len(root.Problem.Machines)
	g := &poolProgramme{
		programme: newProgramme(root),
		p:         root,
		known:     map[string]bool{},
		used:      make([][]term, machines),
		changed:   make([][]term, machines),
		sharedAt:  map[widthOnSource]*sharedWidth{},
	}
	for _, open := range root.Opens {
		g.addSetting(open.Class, open.Setting)
	}
	for class, setting := range pool.Settings(root) {
		g.addSetting(class, setting)
	}
	for _, width := range g.shared {
		g.programme.between(0, 0, width.balance...)
	}
	g.addChanges()
	g.programme.addSharedRows()
	g.programme.decode = g.runs
	return g.programme
}

// addSetting adds the variables and the rows of a setting, unless it is known.
func (g *poolProgramme) addSetting(class *model.SourceClass, setting method.Lanes) {
	m := g.p.Clusters[class.Cluster].Machine
	key := fmt.Sprint(m, setting)
	if g.known[key] {
		return
	}
	g.known[key] = true

	used := g.programme.addInteger(0, model.Range{Hi: 1})
	g.used[m] = append(g.used[m], times(1, used))
	if g.p.OpenOf(m, setting) == nil {
		g.changed[m] = append(g.changed[m], times(1, used))
	}
	var run []term
	longest := 0
	for _, source := range class.Sources {
		if most := g.mostRolls(setting, source); most > 0 {
			rolls := g.addOption(setting, source, most)
			g.programme.atMost(0, times(1, rolls), times(-most, used))
			run = append(run, times(1, rolls))
			longest += most
		}
	}
	machine := &g.p.Problem.Machines[m]
	g.programme.atLeast(0, with(run, times(-machine.MinRun, used))...)
	if machine.RunMultiple > 1 {
		repeats := g.programme.addInteger(0, model.Range{Hi: longest / machine.RunMultiple})
		g.programme.between(0, 0, with(run, times(-machine.RunMultiple, repeats))...)
	}
}

// mostRolls returns the rolls of a source that are there, and that the items of a setting have room for.
func (g *poolProgramme) mostRolls(setting method.Lanes, source int32) int {
	most := g.p.Available(source)
	for _, lane := range setting {
		lanes := 0
		for _, i := range g.p.Items[lane.Item].SameWidth {
			lanes += g.roomInLanes(i, source)
		}
		most = min(most, lanes/int(lane.Count))
	}
	return most
}

func (g *poolProgramme) roomInLanes(item, source int32) int {
	yield := g.p.Items[item].Yield(&g.p.Problem.Sources[source])
	if yield == 0 {
		return 0
	}
	return g.p.Demands[item].Room / yield
}

// addOption adds the variable for the rolls of a setting on one source, and returns it.
func (g *poolProgramme) addOption(setting method.Lanes, k int32, most int) int {
	source := &g.p.Problem.Sources[k]
	cost := source.Cost + source.Rounding(g.p.Size(setting))
	for _, lane := range setting {
		if item := &g.p.Items[lane.Item]; !item.Shared() {
			cost += float64(lane.Count) * item.Cost(source)
		}
	}
	rolls := g.programme.addInteger(cost, model.Range{Hi: most})
	g.options = append(g.options, option{source: k, setting: setting, variable: rolls})
	g.programme.draw(k, 1, rolls)
	for _, lane := range setting {
		if item := &g.p.Items[lane.Item]; item.Shared() {
			width := g.sharedWidthAt(widthOnSource{lead: lane.Item, source: k})
			width.balance = append(width.balance, times(lane.Count, rolls))
		} else {
			g.programme.outputs[lane.Item] = append(g.programme.outputs[lane.Item], times(int(lane.Count)*item.Yield(source), rolls))
		}
	}
	return rolls
}

// sharedWidthAt returns the lanes of a width on a source. The first call adds a variable for each item that can take some.
func (g *poolProgramme) sharedWidthAt(at widthOnSource) *sharedWidth {
	if width := g.sharedAt[at]; width != nil {
		return width
	}
	source := &g.p.Problem.Sources[at.source]
	width := &sharedWidth{}
	for _, i := range g.p.Items[at.lead].SameWidth {
		item := &g.p.Items[i]
		if most := g.roomInLanes(i, at.source); most > 0 {
			lanes := g.programme.addInteger(item.Cost(source), model.Range{Hi: most})
			width.takers = append(width.takers, slotLanes{item: i, variable: lanes})
			width.balance = append(width.balance, times(-1, lanes))
			g.programme.outputs[i] = append(g.programme.outputs[i], times(item.Yield(source), lanes))
		}
	}
	g.shared = append(g.shared, width)
	g.sharedAt[at] = width
	return width
}

// addChanges adds each machine's changes, and the limits on those and on its settings.
func (g *poolProgramme) addChanges() {
	var all []term
	for m, machine := range g.p.Problem.Machines {
		changes := g.programme.addInteger(machine.ChangeCost, model.Range{Hi: len(g.changed[m])})
		all = append(all, times(1, changes))
		free := 0.0
		if machine.FirstFree {
			free = 1
		}
		g.programme.atMost(free, with(g.changed[m], times(-1, changes))...)
		if machine.MaxSettings != method.Unlimited {
			g.programme.atMost(float64(machine.MaxSettings), g.used[m]...)
		}
	}
	if most := g.p.Problem.MaxChanges; most != method.Unlimited {
		g.programme.between(-highs.Inf, float64(most), all...)
	}
}

// runs returns the runs that some values stand for. It deals out the lanes of shared widths roll by roll.
func (g *poolProgramme) runs(values []float64) (runs method.Solution, valid bool) {
	left := slices.Clone(values) // the lanes that each item has yet to take
	for _, o := range g.options {
		for range whole(values, o.variable) {
			lanes, dealt := g.dealRoll(&o, left)
			if !dealt {
				return nil, false
			}
			runs = append(runs, g.p.RunOf(&model.Column{Setting: o.setting, Lanes: lanes, Source: o.source}, 1))
		}
	}
	return runs, true
}

// dealRoll gives each lane of one roll to an item, and takes it off what that item has yet to take.
func (g *poolProgramme) dealRoll(o *option, left []float64) (lanes method.Lanes, dealt bool) {
	for _, lane := range o.setting {
		width := g.sharedAt[widthOnSource{lead: lane.Item, source: o.source}]
		if width == nil {
			lanes = lanes.Plus(lane.Item, lane.Count)
			continue
		}
		toDeal := int(lane.Count)
		for _, taker := range width.takers {
			if count := min(toDeal, whole(left, taker.variable)); count > 0 {
				lanes = lanes.Plus(taker.item, int32(count))
				left[taker.variable] -= float64(count)
				toDeal -= count
			}
		}
		if toDeal > 0 {
			return nil, false
		}
	}
	return lanes, true
}
