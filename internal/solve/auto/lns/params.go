package lns

import (
	"github.com/deckle/deckle/internal/solve/auto/anneal"
	"github.com/deckle/deckle/internal/solve/auto/beam"
	"github.com/deckle/deckle/internal/solve/auto/dive"
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/greedy"
	"github.com/deckle/deckle/internal/solve/auto/lengths"
)

// Params are the tuning of the search and of the heuristics that it calls.
// Work is in the units of an effort.Meter. An amount "in settings" is a multiple of the model's SettingWorth.
type Params struct {
	// Use switches each heuristic on or off, so that a benchmark can show what it is worth.
	Use Heuristics

	// ByRolls holds where a column is one roll, and ByRuns where it is a setting with its run length.
	ByRolls FormulationParams
	ByRuns  FormulationParams

	// StalenessSteps is added to the steps taken when Staleness is worked out, so that a young search does not look stale.
	StalenessSteps int

	Operators  OperatorParams
	Acceptance AcceptanceParams
	Destroy    DestroyParams
	Residual   ResidualParams
	Step       StepParams
	Repair     RepairParams
	Refill     RefillParams
	Cooling    CoolingParams
	Relength   RelengthParams
	Restart    RestartParams

	Greedy  *greedy.Params
	Dive    *dive.Params
	Beam    *beam.Params
	Anneal  *anneal.Params
	Lengths *lengths.Params
}

// Heuristics says which of them may run.
type Heuristics struct {
	Greedy  bool
	Dive    bool
	Beam    bool
	Anneal  bool
	Lengths bool
}

// FormulationParams are what differs between the two formulations.
type FormulationParams struct {
	// StepScale multiplies the size of a dive step. By rolls a step frees only some rolls of a setting, so it takes more settings.
	StepScale int
	// FirstRepairSize is the most settings that the first repair frees, for the same reason.
	FirstRepairSize int
	// ManyItems is the number of items above which one relaxation of the whole problem takes seconds.
	ManyItems int
}

// OperatorParams tune the adaptive operator selection. The refill and annealing each have a weight of 1.
type OperatorParams struct {
	// DiveWeight is the weight of dives, which take far longer for each step.
	DiveWeight float64
	// ExactDemandDiveWeight replaces it where no order has a tolerance.
	// Only a relaxation then sees which runs leave a rest that can be cut.
	ExactDemandDiveWeight float64
	// AvoidedDiveWeight replaces it where the search avoids dives.
	AvoidedDiveWeight float64
	// AvoidedDivesAfter is the work that annealing then has first. One dive takes as long as annealing needs for a good plan.
	AvoidedDivesAfter int64
	// ScorePower is the power of an operator's score in its share of the work. It is below 1, so that none is starved.
	ScorePower float64
	// ScoreDecay multiplies every score at each improvement, so that recent ones count most.
	ScoreDecay float64
}

// AcceptanceParams say how much worse a solution the search accepts, as in simulated annealing.
type AcceptanceParams struct {
	// MinTemperature is the temperature just after an improvement, in settings.
	MinTemperature float64
	// WarmingSteps is the number of steps without an improvement that add MinTemperature once more, to leave a local optimum.
	WarmingSteps float64
	// MaxTemperature, in settings, keeps the search from becoming a random walk.
	MaxTemperature float64
	// ShortPlanRuns is the number of runs above which the temperature falls in proportion, as a long plan has more places to get worse.
	ShortPlanRuns float64
	// MaxDrift is how many settings worse than the local best the current solution may be before the search returns to that.
	MaxDrift float64
}

// DestroyParams weigh the settings that a step may free. Each step draws its own weights, up to these.
type DestroyParams struct {
	// MaxSharedWidthWeight favours a setting that shares widths with those already freed, as they can trade lanes.
	MaxSharedWidthWeight float64
	// MaxLengthWeight disfavours any other whose run length is unlike the first one's. Runs of one length can trade lanes too.
	MaxLengthWeight float64
	// BaseReducedCost is added to a setting's reduced cost, in changes, so that one with none can still be freed.
	BaseReducedCost float64
	// MinChangeCost is the share of a roll that stands for a change there, where changes are cheaper than that.
	MinChangeCost float64
}

// ResidualParams keep the problem that a step solves small.
type ResidualParams struct {
	// MaxOptionalItems is about how many items it may have that are neither freed nor in need.
	MaxOptionalItems float64
	// SpareStocks is about how many stocks it has beside those of the freed runs.
	SpareStocks float64
	// StocksPerMissingRoll is added to them for each roll that the freed runs cannot cover, to give that roll a choice.
	StocksPerMissingRoll float64
}

// StepParams tune a step that frees some settings and dives on the rest.
type StepParams struct {
	// Sizes are the numbers of settings that it may free, rising. They share the work as they have paid.
	Sizes []int
	// SizePower is the power of a size in its share of the work. Small steps pay where orders have a tolerance.
	SizePower float64
	// ExactDemandSizePower replaces it where none has, as a small step then has no room to move.
	ExactDemandSizePower float64
	// SizeHandicap times the square of a size counts as work already spent on it, so that small steps come first.
	SizeHandicap float64
	// MaxGain is the most that one step adds to its size's score, in settings, so that one stroke of luck does not decide.
	MaxGain float64
	// MinGainUnit is the share of a roll that stands for a setting there, where settings are worth less.
	MinGainUnit float64
	// WorkPerSetting limits the dive, for each setting freed.
	WorkPerSetting int64
	// OptionalItemChance is the chance that the dive may use an item that is neither freed nor in need.
	OptionalItemChance float64
	// SmallStepSize and SmallStepWork limit a step where the whole search has only milliseconds.
	SmallStepSize int
	SmallStepWork int64
}

// RepairParams tune the dives that complete a partial solution.
type RepairParams struct {
	// Work limits one dive. It gets as much again for each (items / ItemsPerWork)², as its relaxations grow with that square.
	Work         int64
	ItemsPerWork int
	// Growth multiplies the number of settings freed at each failure while there is no incumbent, until all are free.
	Growth float64
	// MinFreedShare is the least share of that number that is freed. The share is drawn at random, so that no two repairs are alike.
	MinFreedShare float64
	// MaxDiscrepancyItems is the most items for which a repair can afford to backtrack.
	MaxDiscrepancyItems int
	// SettingsPerItem is how many settings an unfinished item is expected to need, to estimate a partial solution's final cost.
	SettingsPerItem float64

	// The rest are the work of repairs for each unit spent on dive steps.

	// Share holds where changes cost money and orders have a tolerance. Small steps do well there.
	Share float64
	// ExactDemandShare holds where no order has a tolerance, so that small steps seldom succeed.
	ExactDemandShare float64
	// PromisingShare replaces that while the partial solution's estimate beats the incumbent.
	PromisingShare float64
	// WholeRollShare holds where only a whole roll less is an improvement, which no small step gives.
	WholeRollShare float64
}

// RefillParams tune a step that frees some settings and fills the rest by a beam search.
type RefillParams struct {
	// FirstSize is the typical number of settings freed at first.
	FirstSize float64
	// MinSize is the least that it falls to. Fewer settings seldom have another arrangement.
	MinSize float64
	// TargetSuccess is the share of refills that should find a solution. The size grows with each that does, and else shrinks.
	TargetSuccess float64
	// SizeRate is the relative change of the size at one step. It is small, as one step says little.
	SizeRate float64
	// SizeSpread is the standard deviation of the logarithm of a step's size around the typical one.
	SizeSpread float64
	// MinWidth and MaxWidth bound the width of the beam, whose logarithm is drawn evenly: no one width suits all batches.
	MinWidth float64
	MaxWidth float64
	// StartWidth caps the width at first. The cap rises by one for each WorkPerWidth spent, so that easy problems end soon.
	StartWidth   int
	WorkPerWidth int64
	// Work limits one refill.
	Work int64
	// TabuChance is the chance that one freed run may not come back, which forces something new.
	TabuChance float64
	// TemperatureShare scales the temperature. Refills are many, so each may lose less than a dive.
	TemperatureShare float64
}

// CoolingParams say how long one run of simulated annealing is.
type CoolingParams struct {
	// WorkPerLane is its work for each lane of the solution's settings, as each must be moved many times.
	WorkPerLane int64
	// StartWork, plus the work so far over WorkDivisor, caps that, so that easy problems end soon.
	StartWork   int64
	WorkDivisor int64
}

// RelengthParams tune a step that frees some settings, and searches the run lengths of the rest.
type RelengthParams struct {
	// Weight is that of the operator, for a plan of up to MaxRuns runs. In a longer one the beam search does better.
	Weight  float64
	MaxRuns int
	// FirstAfter is the work before its first step on an incumbent. Easy problems and searches for ties have ended by then.
	FirstAfter int64
	// MinSize and MaxSize bound the number of settings freed. HiGHS needs milliseconds for the most.
	MinSize int
	MaxSize int
	// Work limits HiGHS. While there is no incumbent, it gets the work so far over FirstPlanDivisor as well.
	Work             int64
	FirstPlanDivisor int64
}

// RestartParams tune the beam searches that build a solution from nothing.
type RestartParams struct {
	// MaxItems and MaxYields (items times sources) are the sizes above which even the narrowest beam takes seconds.
	MaxItems  int
	MaxYields int
	// FirstAfter is the work before the first restart. The easiest problems are solved by then.
	FirstAfter int64
	// ExtraWork, plus all the work so far, limits one restart.
	ExtraWork int64
	// MinWidth is the width of the first beam.
	MinWidth int
	// MaxExtraWidth is the most that a later one adds, which keeps its memory to some tens of megabytes.
	MaxExtraWidth float64
	// WorkShare is the share of the work so far that the added width should cost.
	WorkShare float64
	// FirstPlanWorkShare replaces it while there is no incumbent, as no other step can do much then.
	FirstPlanWorkShare float64
	// Backoff multiplies the wait at each restart in a row that finds nothing.
	Backoff float64
	// Memory is the number of past results that a new one is ranked among.
	Memory int
	// EliteDivisor makes a result elite if it is in the best 1/EliteDivisor of those.
	EliteDivisor int
	// LearningRate is how far the beam's weights move toward those that gave an elite result.
	LearningRate float64
	// The wait is a restart's own work times 2^patience. Patience moves by PatienceStep within these limits:
	// up if the steps since the last restart improved on it, and else down.
	MinPatience  float64
	MaxPatience  float64
	PatienceStep float64
	// MaxLoss is about how much worse than the incumbent a new solution may be, as a share of its settings,
	// for the steps to go on from it. They would not make up more.
	MaxLoss float64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	dives := dive.DefaultParams()
	return &Params{
		Use:            Heuristics{Greedy: true, Dive: true, Beam: true, Anneal: true, Lengths: true},
		ByRolls:        FormulationParams{StepScale: 2, FirstRepairSize: 10, ManyItems: dives.ByRolls.ManyItems},
		ByRuns:         FormulationParams{StepScale: 1, FirstRepairSize: 3, ManyItems: 120},
		StalenessSteps: 20,
		Operators: OperatorParams{
			DiveWeight:            0.4,
			ExactDemandDiveWeight: 1.5,
			AvoidedDiveWeight:     0.1,
			AvoidedDivesAfter:     100 * effort.Millisecond,
			ScorePower:            0.6,
			ScoreDecay:            0.95,
		},
		Acceptance: AcceptanceParams{
			MinTemperature: 0.15,
			WarmingSteps:   50,
			MaxTemperature: 0.5,
			ShortPlanRuns:  12,
			MaxDrift:       1.5,
		},
		Destroy: DestroyParams{
			MaxSharedWidthWeight: 4,
			MaxLengthWeight:      20,
			BaseReducedCost:      0.3,
			MinChangeCost:        0.05,
		},
		Residual: ResidualParams{
			MaxOptionalItems:     25,
			SpareStocks:          8,
			StocksPerMissingRoll: 3,
		},
		Step:   defaultStepParams(),
		Repair: defaultRepairParams(),
		Refill: defaultRefillParams(),
		Cooling: CoolingParams{
			WorkPerLane: 1_300_000,
			StartWork:   effort.Millisecond,
			WorkDivisor: 4,
		},
		Relength: RelengthParams{
			Weight:           2,
			FirstAfter:       150 * effort.Millisecond,
			MaxRuns:          8,
			MinSize:          2,
			MaxSize:          4,
			Work:             20 * effort.Millisecond,
			FirstPlanDivisor: 4,
		},
		Restart: defaultRestartParams(),
		Greedy:  greedy.DefaultParams(),
		Dive:    dives,
		Beam:    beam.DefaultParams(),
		Anneal:  anneal.DefaultParams(),
		Lengths: lengths.DefaultParams(),
	}
}

func defaultStepParams() StepParams {
	return StepParams{
		Sizes:                []int{3, 4, 5, 6, 8, 11, 15, 20},
		SizePower:            -0.3,
		ExactDemandSizePower: 1.2,
		SizeHandicap:         2e5,
		MaxGain:              3,
		MinGainUnit:          0.1,
		WorkPerSetting:       10 * effort.Millisecond,
		OptionalItemChance:   0.5,
		SmallStepSize:        8,
		SmallStepWork:        5 * effort.Millisecond,
	}
}

func defaultRepairParams() RepairParams {
	return RepairParams{
		Work:                300 * effort.Millisecond,
		ItemsPerWork:        70,
		Growth:              1.1,
		MinFreedShare:       0.3,
		MaxDiscrepancyItems: 40,
		SettingsPerItem:     0.8,
		Share:               0.03,
		ExactDemandShare:    0.3,
		PromisingShare:      5,
		WholeRollShare:      20,
	}
}

func defaultRefillParams() RefillParams {
	return RefillParams{
		FirstSize:        8,
		MinSize:          4,
		TargetSuccess:    0.2,
		SizeRate:         0.05,
		SizeSpread:       0.3,
		MinWidth:         5,
		MaxWidth:         100,
		StartWidth:       2,
		WorkPerWidth:     20 * effort.Millisecond,
		Work:             200 * effort.Millisecond,
		TabuChance:       0.7,
		TemperatureShare: 0.5,
	}
}

func defaultRestartParams() RestartParams {
	return RestartParams{
		MaxItems:           700,
		MaxYields:          500_000,
		FirstAfter:         effort.Millisecond,
		ExtraWork:          500 * effort.Millisecond,
		MinWidth:           3,
		MaxExtraWidth:      10_000,
		WorkShare:          1.0 / 30,
		FirstPlanWorkShare: 1.0 / 8,
		Backoff:            3,
		Memory:             6,
		EliteDivisor:       3,
		LearningRate:       0.3,
		MinPatience:        -2,
		MaxPatience:        1,
		PatienceStep:       0.5,
		MaxLoss:            0.08,
	}
}
