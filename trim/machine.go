package trim

import "github.com/deckle/deckle/internal/field"

// Slitters returns the batch's machines, with the batch's value wherever a
// machine has none of its own; ChangeCost is never nil. A batch without machines
// has one, whose ID is empty.
func (b *Batch) Slitters() []Machine {
	machines := make([]Machine, max(1, len(b.Machines)))
	copy(machines, b.Machines)
	for i := range machines {
		machine := &machines[i]
		for _, rule := range field.Rules {
			if !rule.Given(machine) {
				rule.Copy(machine, b)
			}
		}
	}
	return machines
}

// on names the machine in a message, if it has a name.
func (m *Machine) on() string {
	if m.ID == "" {
		return ""
	}
	return " on machine " + quoted(m.ID)
}
