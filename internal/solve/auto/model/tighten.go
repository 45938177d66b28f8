package model

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// slack keeps a whole quotient from being rounded the wrong way.
const slack = 1e-9

// Endless is a run length that no run reaches.
const Endless = 1 << 50

// Implied is how far a solution under the cutoff can go.
type Implied struct {
	Fillable       int     // rolls that the items could fill at most
	MostRolls      int     // besides the booked ones
	UnsourcedRolls int     // rolls
	Waste          float64 // the most size that MostRolls can leave unused
	// WidthDemands are by line. Needy marks the widths that only a new setting can finish.
	WidthDemands []WidthDemand
	NeedsSetting []bool
	// RunRanges are the lengths that a new run may have.
	RunRanges []Range
	// Extensible says that some open setting can take more rolls.
	Extensible bool
}

// WidthDemand is the demands as the new runs of one line see them: by width, in lanes
// times units of run. No run gives more than Room, and none that gives less than
// Need finishes the width.
type WidthDemand struct {
	Room, Need     []int
	MinRun, MaxRun int // there is no new run if MaxRun is the smaller
}

// Tighten narrows the ranges by what the demands and the cutoff imply, and reports
// whether a solution under the cutoff may remain.
func (p *Subproblem) Tighten(cutoff float64) bool {
	p.Implied = Implied{}
	fewest, possible := p.tightenOpens()
	if !possible || !p.WithinLimits() {
		return false
	}
	var need, room, earnings, material float64
	lanes := 0
	for i := range p.Demands {
		want := &p.Demands[i]
		it := &p.Items[i]
		least := it.LeastYield
		if !p.Extensible && !p.Items[it.Lead].Shared() {
			least *= p.shortestRun
		}
		if want.Room < least {
			want.Room = 0
			if want.Need > 0 {
				return false
			}
			continue
		}
		most := want.Room
		needed := want.Need
		if it.MostYield > 1 {
			most = most / it.LeastYield
			needed = method.CeilDiv(needed, it.MostYield)
		}
		need = need + float64(it.Size)*float64(needed)
		room = room + float64(it.Size)*float64(most)
		lanes = lanes + most
		earnings = earnings + float64(most)*it.credit
		material = material + float64(want.Need)*it.UnitCost
		for count, value := range p.Surplus(i) {
			earnings += float64(count) * max(0, value)
			material += float64(count) * min(0, it.UnitCost-value)
		}
	}
	all := &p.Rolls[method.AllRolls]
	drawable := 0
	for _, total := range p.Problem.Stocks {
		drawable += p.Rolls[total].Hi
	}
	if drawable < unlimited {
		all.Hi = min(all.Hi, drawable-p.UnsourcedRolls)
	}
	p.Fillable = int(min(float64(lanes), room/float64(p.MinSize)*(1+slack)))
	p.MostRolls = min(p.Fillable, all.Hi)
	fewest = max(fewest, all.Lo, int(math.Ceil(min(unlimited, need/float64(p.MaxSize)*(1-slack)))))
	budget := cutoff - p.Cost - p.bookedCost() + p.RoundingError
	if p.LeastRollCost > 0 {
		p.MostRolls = int(math.Floor(max(-1, min(float64(p.MostRolls), (budget+earnings)/p.LeastRollCost*(1+slack)))))
	}
	p.Waste = float64(p.MostRolls)*float64(p.MaxSize)*(1+slack) - need
	budget += 10*sumError*(earnings+math.Abs(material)) - max(material, float64(fewest)*p.LeastRollCost-earnings)
	if fewest > p.MostRolls || !p.tightenSettings(budget, fewest > 0) {
		return false
	}
	p.look()
	return true
}

// tightenOpens closes the open settings that have no room for another roll, and
// returns the rolls that the others must have.
func (p *Subproblem) tightenOpens() (fewest int, possible bool) {
	for k := range p.Opens {
		open := &p.Opens[k]
		if open.Unsourced() {
			p.UnsourcedRolls += open.Rolls.Hi
			continue
		}
		for _, lane := range open.Setting {
			if open.Rolls.Hi > 0 && p.lacksRoom(lane) {
				open.Rolls.Hi = 0
			}
		}
		if open.Rolls.Lo > open.Rolls.Hi {
			return 0, false
		}
		fewest = fewest + open.Rolls.Lo
		p.Extensible = p.Extensible || open.Rolls.Hi > 0
	}
	return fewest, true
}

// bookedCost returns the least that the booked rolls can cost.
func (p *Subproblem) bookedCost() float64 {
	sum := 0.0
	for _, open := range p.Opens {
		if open.Unsourced() {
			least := math.Inf(1)
			for _, cost := range open.Costs {
				least = min(least, cost)
			}
			sum += least * float64(open.Rolls.Hi)
		}
	}
	return sum
}

// tightenSettings keeps the settings within the rolls, and within the money that is left for them.
func (p *Subproblem) tightenSettings(budget float64, mustCut bool) bool {
	if !p.CountsSettings {
		return true
	}
	machines := p.Problem.Machines
	all := &p.Settings[p.AllSettings()]
	fewest := 0
	most := 0
	for m, machine := range machines {
		budget = budget - machine.ChangeCost*float64(p.Settings[m].Lo)
		fewest = fewest + p.Settings[m].Lo
	}
	for m, machine := range machines {
		count := &p.Settings[m]
		runs := min(p.MostRolls, p.leastHi(machine.Totals)) / machine.MinRun
		if count.MayIdle {
			runs++
		}
		count.Hi = min(count.Hi, runs, all.Hi-fewest+count.Lo)
		if machine.ChangeCost > 0 {
			count.Hi = int(math.Floor(max(-1, min(float64(count.Hi), float64(count.Lo)+budget/machine.ChangeCost+slack))))
		}
		if count.Hi < count.Lo {
			return false
		}
		most += count.Hi
	}
	all.Hi = min(all.Hi, most)
	return all.Lo <= all.Hi && (all.Hi > 0 || p.Extensible || !mustCut)
}

// look fills the views.
func (p *Subproblem) look() {
	p.NeedsSetting, p.RunRanges = make([]bool, len(p.Items)), p.spans()
	for i, want := range p.Demands {
		if want.Need > 0 && p.CountsSettings {
			p.NeedsSetting[p.Items[i].Lead] = true
		}
	}
	for _, open := range p.Opens {
		for _, lane := range open.Setting {
			p.NeedsSetting[lane.Item] = p.NeedsSetting[lane.Item] && open.Rolls.Hi == 0
		}
	}
	p.WidthDemands = make([]WidthDemand, len(p.Clusters))
	for l := range p.Clusters {
		p.WidthDemands[l] = p.viewFrom(&p.Clusters[l])
	}
}

func (p *Subproblem) viewFrom(line *Cluster) WidthDemand {
	machine := &p.Problem.Machines[line.Machine]
	both := make([]int, 2*len(p.Items))
	v := WidthDemand{Room: both[:len(p.Items)], Need: both[len(p.Items):]}
	units := 0.0
	for _, source := range line.Sources {
		units += float64(p.Supply(source)) / p.RollsPerUnit[source]
	}
	rolls := min(p.MostRolls, p.leastHi(machine.Totals))
	v.MinRun = int(math.Round(float64(machine.MinRun) * line.FewestUnits))
	v.MaxRun = int(min(units, float64(rolls)*line.MostUnits) * (1 + 1e-14))
	if p.CountsSettings && min(p.Settings[line.Machine].Hi, p.Settings[p.AllSettings()].Hi) == 0 {
		v.MaxRun = 0
	}
	for w := range p.Items {
		var room, need float64
		for _, i := range p.Items[w].SameWidth {
			switch want := &p.Demands[i]; {
			case line.Most[i] == 0 && want.Need > 0:
				need = Endless
			case line.Most[i] > 0 && want.Room > 0:
				room = room + float64(want.Room)/line.Least[i]
				need = need + float64(want.Need)/line.Most[i]
			}
		}
		v.Room[w] = int(min(Endless, room*(1+1e-14)))
		if p.NeedsSetting[w] {
			v.Need[w] = int(math.Ceil(min(Endless, need*(1-1e-14))))
		}
	}
	return v
}

// Finishing returns a run's entry in a width's finishing row, which must add up to
// 1: the need is met by one run, or by two at least.
func (v *WidthDemand) Finishing(lane method.Lane, run int) float64 {
	if run*int(lane.Count) >= v.Need[lane.Item] {
		return 1
	}
	return 0.5
}

// RunLimit returns the longest run of a setting.
func (v *WidthDemand) RunLimit(setting method.Lanes) int {
	run := v.MaxRun
	for _, lane := range setting {
		if room := v.Room[lane.Item]; run*int(lane.Count) > room {
			run = room / int(lane.Count)
		}
	}
	return run
}

// CostCeiling returns a cost above that of every solution.
func (p *Subproblem) CostCeiling() float64 {
	sum := p.FinalCost() + p.CostScale()
	for i, want := range p.Demands {
		sum += float64(want.Room/p.Items[i].LeastYield) * (p.RollWorth + p.ChangeCost)
		for count, value := range p.Surplus(i) {
			sum -= float64(count) * min(0, value)
		}
	}
	return sum
}
