package model

// SettingCount is the settings that are still to be paid for, on one machine or on all.
//
// Every new setting costs a change. Where a machine's first is free, the cost starts
// with a credit for it, and Lo starts at 1 so that the credit cannot be kept.
type SettingCount struct {
	Range // embedded, as it is one
	// MayIdle lets an empty setting be that first one, for a machine that may cut nothing.
	MayIdle bool
	allowed int // by max_settings, which also counts the setting on the knives
}

// addSettings gives the root its counts of settings, and opens those that are on the knives.
func (p *Subproblem) addSettings() {
	if !p.CountsSettings {
		return
	}
	machines := p.Problem.Machines
	all := Range{Hi: p.Problem.MaxChanges}
	for m, machine := range machines {
		count := SettingCount{Range: Range{Hi: machine.MaxSettings}, allowed: machine.MaxSettings}
		if machine.FirstFree {
			count.Lo = 1
			count.MayIdle = len(machines) > 1 || p.UnmetSize() == 0
			p.Cost -= machine.ChangeCost
			all.Hi = min(all.Hi+1, unlimited)
		}
		p.Settings = append(p.Settings, count)
		if machine.OnKnives != nil {
			if class := p.ClassOf(int32(m), machine.OnKnives); class != nil {
				p.addOpen(class, machine.OnKnives).Optional = true
			}
		}
	}
	if len(machines) > 1 {
		p.Settings = append(p.Settings, SettingCount{Range: all})
	} else {
		p.Settings[0].Hi = min(p.Settings[0].Hi, all.Hi)
	}
}

// AllSettings is the index in Settings of the count for all machines.
func (p *Subproblem) AllSettings() int { return len(p.Settings) - 1 }

// settingsLeft returns the most new settings that a machine can still have.
func (p *Subproblem) settingsLeft(machine int32) int {
	return min(p.Settings[machine].Hi, p.Settings[p.AllSettings()].Hi)
}

// PayChange takes one new setting on a machine into the cost and the counts.
func (p *Subproblem) PayChange(machine int32) {
	p.Cost += p.Problem.Machines[machine].ChangeCost
	p.Settings[machine].spend(1)
	p.Settings[machine].MayIdle = false
	if all := p.AllSettings(); all != int(machine) {
		p.Settings[all].spend(1)
	}
	p.spendAllowance(machine)
}

// spendAllowance takes one setting off a machine's max_settings.
func (p *Subproblem) spendAllowance(machine int32) {
	if count := &p.Settings[machine]; count.allowed != unlimited {
		count.allowed--
		count.Hi = min(count.Hi, count.allowed)
	}
}

// settingsWithinLimits reports whether no count is overspent. The count for all
// machines must also have room for the empty setting of each idle one.
func (p *Subproblem) settingsWithinLimits() bool {
	idle := 0
	for _, count := range p.Settings {
		if count.Hi < 0 {
			return false
		}
		if count.MayIdle {
			idle++
		}
	}
	return idle == 0 || p.Settings[p.AllSettings()].Hi >= idle
}
