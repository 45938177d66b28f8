package trim

// decodeMachines reads the batch's slitter rules, and the machines that may override them.
func (b *Batch) decodeMachines(o *object) {
	common := decodeRules(o)
	if common.ChangeCost != nil {
		b.ChangeCost = *common.ChangeCost
	}
	b.MaxWidthsPerPattern = common.MaxWidthsPerPattern
	b.Narrow = common.Narrow
	b.MaxSettings = common.MaxSettings
	b.MinPieces = common.MinPieces
	b.MinRun = common.MinRun
	b.RunMultiple = common.RunMultiple
	b.CurrentSetting = common.CurrentSetting
	b.Schedule = common.Schedule
	for _, item := range o.field("machines").list(MaxMachines, "machines") {
		b.Machines = append(b.Machines, decodeMachine(item.required().object()))
	}
}

func decodeMachine(o *object) Machine {
	defer o.close()
	id := o.field("id").text()
	m := decodeRules(o)
	m.ID = id
	m.Stock = o.field("stock").ids(MaxStockItems)
	m.RollCost = o.field("roll_cost").number()
	m.MaxRolls = ifGiven(o.field("max_rolls"), value.count)
	m.MaxPieces = o.field("max_pieces").limit()
	return m
}

// decodeRules reads the fields that a batch and a machine both have.
func decodeRules(o *object) Machine {
	// On a machine, a least of 0 must not read as absent, which is the batch's value.
	least := value.atLeastOne
	if o.path == "" {
		least = value.count
	}
	return Machine{
		ChangeCost:          ifGiven(o.field("change_cost"), value.number),
		MaxWidthsPerPattern: o.field("max_widths_per_pattern").limit(),
		Narrow:              optional(o.field("narrow"), decodeNarrow),
		MinPieces:           least(o.field("min_pieces")),
		MinRun:              least(o.field("min_run")),
		RunMultiple:         o.field("run_multiple").limit(),
		MaxSettings:         o.field("max_settings").limit(),
		CurrentSetting:      decodeSetting(o.field("current_setting")),
		Schedule:            optional(o.field("schedule"), decodeSchedule),
	}
}

func decodeNarrow(o *object) Narrow {
	return Narrow{
		Below:         o.field("below").required().width(),
		MaxPerPattern: o.field("max_per_pattern").required().count(),
	}
}

func decodeSetting(v value) (widths []Width) {
	for _, item := range v.list(maxKnives, "widths") {
		widths = append(widths, item.required().width())
	}
	if v.given() && len(widths) == 0 {
		v.fail("needs at least one width; leave it out to make the first setting free")
	}
	return widths
}

func decodeSchedule(o *object) Schedule {
	return Schedule{
		Start:            o.field("start").required().time(),
		MinutesPerRoll:   o.field("minutes_per_roll").required().number(),
		MinutesPerChange: o.field("minutes_per_change").number(),
	}
}
