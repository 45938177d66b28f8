package model

import (
	"math"

	"github.com/deckle/deckle/internal/solve/method"
)

// unitsError is more than the relative rounding error of a sum of run lengths. It always widens a range.
const unitsError = 1e-14

// WidthDemand is the demands as the new runs of one cluster see them: by width, in
// lanes times units of run.
//
// A real run may mix the sources of its cluster and the items of a width, while a
// column has one source and one item for each width. So these figures add up a
// width's items, each at its most favourable yield. Whatever length a real run
// has, a column of that length then exists on each of its sources.
type WidthDemand struct {
	Room []int // by lead item: no run gives more
	Need []int // by lead item: no run that gives less finishes the width

	// MinRun and MaxRun limit the length of any new run. There is none if MaxRun is the smaller.
	MinRun int
	MaxRun int
}

// Finishing returns a run's coefficient in a width's finishing row. A need is met by
// one run or by at least two, so with 1 for a run that meets it and ½ for any other,
// the runs of a solution add up to at least 1.
func (d *WidthDemand) Finishing(lane method.Lane, run int) float64 {
	if run*int(lane.Count) >= d.Need[lane.Item] {
		return 1
	}
	return 0.5
}

// RunLimit returns the longest run of a setting.
func (d *WidthDemand) RunLimit(setting method.Lanes) int {
	run := d.MaxRun
	for _, lane := range setting {
		if room := d.Room[lane.Item]; run*int(lane.Count) > room {
			run = room / int(lane.Count)
		}
	}
	return run
}

// setWidthDemands sets NeedsSetting and WidthDemands, once the rolls and the settings have been tightened.
func (p *Subproblem) setWidthDemands() {
	p.NeedsSetting = make([]bool, len(p.Items))
	for i, demand := range p.Demands {
		if demand.Need > 0 && p.CountsSettings {
			p.NeedsSetting[p.Items[i].Lead] = true
		}
	}
	for _, open := range p.Opens {
		for _, lane := range open.Setting {
			p.NeedsSetting[lane.Item] = p.NeedsSetting[lane.Item] && open.Rolls.Hi == 0
		}
	}
	p.WidthDemands = make([]WidthDemand, len(p.Clusters))
	for c := range p.Clusters {
		p.WidthDemands[c] = p.widthDemandOf(&p.Clusters[c])
	}
}

func (p *Subproblem) widthDemandOf(cluster *Cluster) WidthDemand {
	both := make([]int, 2*len(p.Items)) // one allocation, as this runs at every node
	d := WidthDemand{
		Room:   both[:len(p.Items)],
		Need:   both[len(p.Items):],
		MinRun: int(math.Round(float64(p.Problem.Machines[cluster.Machine].MinRun) * cluster.FewestUnits)),
		MaxRun: p.longestRun(cluster),
	}
	for lead := range p.Items {
		room := 0.0
		need := 0.0
		for _, i := range p.Items[lead].SameWidth {
			demand := &p.Demands[i]
			barred := cluster.Most[i] == 0
			switch {
			case barred && demand.Need > 0:
				need = Endless // no run of this cluster finishes the width
			case !barred && demand.Room > 0:
				room += float64(demand.Room) / cluster.Least[i]
				need += float64(demand.Need) / cluster.Most[i]
			}
		}
		d.Room[lead] = int(min(Endless, room*(1+unitsError)))
		if p.NeedsSetting[lead] {
			d.Need[lead] = int(math.Ceil(min(Endless, need*(1-unitsError))))
		}
	}
	return d
}

// longestRun returns the most units of run that the rolls of a cluster allow a new setting.
func (p *Subproblem) longestRun(cluster *Cluster) int {
	if p.CountsSettings && p.settingsLeft(cluster.Machine) == 0 {
		return 0
	}
	unitsInStore := 0.0
	for _, source := range cluster.Sources {
		unitsInStore += float64(p.Supply(source)) / p.RollsPerUnit[source]
	}
	rolls := min(p.MostRolls, p.rollsLeft(p.Problem.Machines[cluster.Machine].Totals))
	return int(min(unitsInStore, float64(rolls)*cluster.MostUnits) * (1 + unitsError))
}
