package anneal

// A move is weighed without being made. It notes its changes on the demands, and is
// made if the energy would rise by no more than the threshold.

// note adds to what the move in hand makes of an item.
func (a *annealer) note(i int32, units int) {
	if a.demands[i].change == 0 {
		a.touched = append(a.touched, i)
	}
	a.demands[i].change += units
}

// demandRise returns what the noted changes add to the energy.
func (a *annealer) demandRise() float64 {
	rise := 0.0
	a.changes = a.changes[:0]
	for _, i := range a.touched {
		if d := &a.demands[i]; d.change != 0 {
			energy := d.energyAt(d.made + d.change)
			rise = rise + energy - d.energy
			a.changes = append(a.changes, change{d, d.made + d.change, energy})
			d.change = 0
		}
	}
	a.touched = a.touched[:0]
	return rise
}

type change struct {
	*demand
	made   int
	energy float64
}

func (a *annealer) commit() {
	for _, c := range a.changes {
		c.demand.made = c.made
		c.demand.energy = c.energy
	}
}
