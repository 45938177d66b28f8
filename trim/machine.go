package trim

import "cmp"

// Machine is one slitter. A limit of 0 means no limit, except for MaxRolls.
type Machine struct {
	ID        string  `json:"id"`
	Stock     IDs     `json:"stock,omitzero"` // that it takes
	RollCost  Decimal `json:"roll_cost,omitzero"`
	MaxRolls  *int    `json:"max_rolls,omitempty"` // nil means no limit
	MaxPieces int     `json:"max_pieces,omitempty"`

	// Each of the rest is the batch's where it is nil or 0.
	ChangeCost          *Decimal  `json:"change_cost,omitempty"`
	MaxWidthsPerPattern int       `json:"max_widths_per_pattern,omitempty"`
	Narrow              *Narrow   `json:"narrow,omitempty"`
	MinPieces           int       `json:"min_pieces,omitempty"`
	MinRun              int       `json:"min_run,omitempty"`
	RunMultiple         int       `json:"run_multiple,omitempty"`
	MaxSettings         int       `json:"max_settings,omitempty"`
	CurrentSetting      []Width   `json:"current_setting,omitempty"`
	Schedule            *Schedule `json:"schedule,omitempty"`
}

// Slitters returns the batch's machines, with the batch's value wherever a
// machine has none of its own; ChangeCost is never nil. A batch without machines
// has one, whose ID is empty.
func (b *Batch) Slitters() []Machine {
	machines := make([]Machine, max(1, len(b.Machines)))
	copy(machines, b.Machines)
	for i := range machines {
		m := &machines[i]
		m.ChangeCost = cmp.Or(m.ChangeCost, new(b.ChangeCost))
		m.MaxWidthsPerPattern = cmp.Or(m.MaxWidthsPerPattern, b.MaxWidthsPerPattern)
		m.Narrow = cmp.Or(m.Narrow, b.Narrow)
		m.MinPieces = cmp.Or(m.MinPieces, b.MinPieces)
		m.MinRun = cmp.Or(m.MinRun, b.MinRun)
		m.RunMultiple = cmp.Or(m.RunMultiple, b.RunMultiple)
		m.MaxSettings = cmp.Or(m.MaxSettings, b.MaxSettings)
		m.Schedule = cmp.Or(m.Schedule, b.Schedule)
		if len(m.CurrentSetting) == 0 {
			m.CurrentSetting = b.CurrentSetting
		}
	}
	return machines
}

// common returns the values that the batch gives all its machines.
func (b *Batch) common() Machine {
	return Machine{
		ChangeCost: new(b.ChangeCost), MaxWidthsPerPattern: b.MaxWidthsPerPattern, Narrow: b.Narrow,
		MinPieces: b.MinPieces, MinRun: b.MinRun, RunMultiple: b.RunMultiple, MaxSettings: b.MaxSettings,
		CurrentSetting: b.CurrentSetting, Schedule: b.Schedule,
	}
}

// on names the machine in a message, if it has a name.
func (m *Machine) on() string {
	if m.ID == "" {
		return ""
	}
	return " on machine " + quoted(m.ID)
}
