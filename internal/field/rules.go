package field

// Rules are the slitter rules. A batch gives them to each of its machines that has none of its own.
var Rules = Table{ChangeCost, MaxWidthsPerPattern, Narrow, MinPieces, MinRun, RunMultiple, MaxSettings, CurrentSetting, Schedule}

// The rules on one pattern.
var (
	MaxWidthsPerPattern = &Field{
		Name: "max_widths_per_pattern", Type: Limit,
		Label:   "Most widths in a setting",
		About:   "Most different widths in a setting.",
		Help:    "Limits how many sizes are on the knives at once.",
		Headers: "maxwidthsperpattern maxwidths",
		Loosen: Loosening{
			Way: RaiseToAllOrders, Rank: 70, Noun: "width",
			Change: "${steps} ${units} in a setting${on}",
			Stands: "${value} in a setting${on}",
			Blame:  "The rule ${rule} blocks: the orders cannot be cut with only ${limits}.",
		},
	}
	Narrow = object(Field{
		Name:  "narrow",
		Label: "Narrow pieces",
		About: "At most max_per_pattern pieces narrower than below in a pattern.",
	}, NarrowBelow, MaxNarrow)
	NarrowBelow = &Field{
		Name: "below", Type: Width, Required: true, Positive: true,
		Label:   "Narrow below",
		Help:    "A piece below this width counts as narrow.",
		Headers: "narrowbelow", Units: "length",
	}
	MaxNarrow = &Field{
		Name: "max_per_pattern", Type: Count, Required: true,
		Label:   "Most narrow pieces",
		Help:    "Most narrow pieces in one pattern.",
		Headers: "narrowmaxperpattern maxnarrow",
		Loosen: Loosening{
			Way: RaiseToAllPieces, Rank: 80, Noun: "piece",
			Change: "${steps} narrow ${units} in a setting${on}",
			Stands: "${value} below ${below} in a setting${on}",
			Blame:  "The rule ${rule} blocks: the orders cannot be cut with at most ${limits}.",
		},
	}
	MinPieces = &Field{
		Name: "min_pieces", Type: Count, Neutral: 1, Ceiling: MachinePieces,
		Label:   "Fewest pieces across",
		About:   "Fewest pieces in a pattern.",
		Help:    "For a machine that cannot run with fewer.",
		Meaning: "the fewest pieces across",
		Headers: "minpieces minimumpieces minslits minlanes", Units: "pieces",
		Option: Option{Name: "min-pieces", Usage: "least `number` of pieces across a raw roll"},
		Loosen: Loosening{
			Way: Lower, Rank: 90, Noun: "piece",
			Change: "${steps} ${units} in a pattern${on}",
			Stands: "${value} in a pattern${on}",
			Blame:  "The rule ${rule} blocks: the orders cannot be cut with at least ${limits}.",
		},
		ForcesSurplus: true,
	}
)

// The rules on settings and their runs.
var (
	ChangeCost = &Field{
		Name: "change_cost", Type: Money,
		OtherNames: []string{"setup_cost"},
		Label:      "Cost of a change",
		About:      "Cost of one change of the knife setting.",
		Help:       "The stop and the waste of moving the knives. A higher one gives fewer settings.",
		Meaning:    "the cost of a change",
		Headers:    "changecost changeovercost setupcost knifechangecost costperchange", Units: "money",
		Option: Option{Name: "change-cost", Usage: "`cost` of one change of the knives"},
	}
	MinRun = &Field{
		Name: "min_run", Type: Count, Neutral: 1,
		Label:   "Shortest run",
		About:   "Fewest raw rolls cut with any one setting.",
		Meaning: "the shortest run",
		Headers: "minrun minimumrun", Units: "pieces",
		Option: Option{Name: "min-run", Usage: "least `number` of raw rolls cut with one setting"},
		Loosen: Loosening{
			Way: Lower, Rank: 50, Noun: "roll",
			Change: "${steps} ${units} in the shortest run${on}",
			Stands: "${value}${on}",
			Blame:  "The rule ${rule} blocks: the orders cannot be cut in runs of at least ${limits}.",
		},
		SpansPatterns: true,
		ForcesSurplus: true,
	}
	RunMultiple = &Field{
		Name: "run_multiple", Type: Limit, Neutral: 1,
		Label:   "Runs in multiples of",
		About:   "The raw rolls of each setting are a multiple of this.",
		Help:    "Such as the number of sets in a jumbo.",
		Meaning: "the multiple of each run",
		Headers: "runmultiple setsperjumbo setsinajumbo", Units: "pieces",
		Option: Option{
			Name:  "run-multiple",
			Usage: "cut each setting on a multiple of this `number` of raw rolls, such as the sets in a jumbo",
		},
		Loosen: Loosening{
			Way: Lift, Rank: 60, Noun: "roll",
			Change: "runs of any length${on}",
			Stands: "${value}${on}",
			Blame:  "The rule ${rule} blocks: the orders cannot be cut in multiples of ${limits}.",
		},
		SpansPatterns: true,
		ForcesSurplus: true,
	}
	MaxSettings = &Field{
		Name: "max_settings", Type: Limit,
		Label:   "Most settings",
		About:   "Most settings on a machine.",
		Help:    "Limits how often the knives are set in one plan.",
		Headers: "maxsettings",
		Loosen: Loosening{
			Way: RaiseToAllRolls, Rank: 40, Noun: "setting",
			Change: "${steps} ${units}${on}",
			Stands: "${value}${on}",
			Blame:  "The rule ${rule} blocks: the orders cannot be cut with only ${limits}.",
		},
		SpansPatterns: true,
		ForcesSurplus: true,
	}
	CurrentSetting = &Field{
		Name: "current_setting", Type: Widths, Noun: "width",
		Label:   "On the knives now",
		About:   "The widths on the knives now, from left to right.",
		Help:    "From left to right. Starting with them saves a change.",
		Meaning: "the widths on the knives now",
		Headers: "currentsetting currentsetup currentpattern currentknives knivesnow settingnow", Units: "length",
		Option: Option{
			Name:  "current-setting",
			Usage: "`widths` on the knives now, from left to right, such as 1450+1450+900",
			Hint:  "900+900+650",
			Today: true,
		},
	}
)

// The clock.
var (
	Schedule = object(Field{
		Name:  "schedule",
		Label: "Schedule",
		About: "Puts the plan on the clock.",
	}, Start, MinutesPerRoll, MinutesPerChange, Resume)
	Start = &Field{
		Name: "start", Type: Time, Required: true,
		Label:   "Start of cutting",
		Help:    "When the first raw roll is begun.",
		Headers: "start starttime",
		Option: Option{
			Name:  "start",
			Usage: "`time` at which the machine's schedule starts, such as \"2026-06-01 06:00\"",
			Hint:  "2026-06-01 06:00",
			Today: true,
		},
	}
	MinutesPerRoll = &Field{
		Name: "minutes_per_roll", Type: Minutes, Required: true,
		Label:   "Minutes for a raw roll",
		Help:    "Time to cut one raw roll. With it, due times count.",
		Headers: "minutesperroll scheduleminutesperroll",
		Option:  Option{Name: "minutes-per-roll", Usage: "`minutes` to cut one raw roll, for the schedule"},
	}
	MinutesPerChange = &Field{
		Name: "minutes_per_change", Type: Minutes,
		Label:   "Minutes for a change",
		Help:    "Time to move the knives to another setting.",
		Headers: "minutesperchange scheduleminutesperchange",
		Option:  Option{Name: "minutes-per-change", Usage: "`minutes` to change the knives, for the schedule"},
	}
	Resume = &Field{
		Name: "resume", Type: Time,
		Label: "Cutting resumes",
		About: "The time on the clock at the first pattern that is not yet cut.",
	}
)
