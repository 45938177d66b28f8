package auto

import (
	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/auto/lns"
	"github.com/deckle/deckle/internal/solve/auto/master"
	"github.com/deckle/deckle/internal/solve/auto/model"
	"github.com/deckle/deckle/internal/solve/auto/tree"
)

// Params are the tuning of a solve, with that of each package that it uses.
// Work is in the units of an effort.Meter. An amount "in settings" is a multiple of the model's SettingWorth.
type Params struct {
	// Seed changes every random choice.
	Seed uint64
	// WorkLimit, if not 0, ends the search for the best profit after this much work.
	// Unlike a time limit, it gives the same plan on any machine under any load.
	WorkLimit int64
	// MaxDrops ends a thread once this many of its plans in a row have failed the exact check. A bug has
	// then made the model's optimum invalid, and the search would find it again for as long as it ran.
	MaxDrops int

	Huge         HugeParams
	Root         RootParams
	Turns        TurnParams
	Trees        TreeParams
	Provers      ProversParams
	Ties         TieParams
	Alternatives AlternativeParams

	Model  *model.Params
	Master *master.Params
	Tree   *tree.Params
	LNS    *lns.Params
}

// RootParams tune what comes before the branching.
type RootParams struct {
	// FewItems is the most items for which one relaxation takes milliseconds.
	FewItems int
	// ManyItems is the number above which a relaxation by rolls takes seconds, so that a plan must not wait for it.
	ManyItems int

	// MaxMissingRolls is the most that the greedy's solution may lack to be repaired, where there are few items.
	// Beyond that a dive from the relaxation is quicker.
	MaxMissingRolls float64
	// Repairs limits the repairs of the greedy's solution, as the relaxation will soon give a better start.
	Repairs RepairLimit
	// ManyItemsRepairs replaces it where the relaxation will not come soon.
	ManyItemsRepairs RepairLimit

	// RoughWork is enough to bring most of the gain of a relaxation with many items.
	RoughWork int64
	// RoundingWork limits the repairs of a relaxation that has been rounded down.
	RoundingWork int64
	// Work limits the root relaxation. The tree finishes it if that was not enough.
	Work int64
	// SmallOrdersWork replaces that where a few lanes of a coil make an order. All components
	// share it, as such a relaxation is slow and says little, and must not hold up the plan.
	SmallOrdersWork int64
	// Tolerance is how near its optimum, in rolls, a relaxation with many items is solved. The last steps are the slowest.
	Tolerance float64

	// A problem of up to ReportItems that the greedy has settled within ReportWork still has its relaxation solved,
	// as that costs next to nothing and the plan reports the relaxation's profit.
	ReportItems int
	ReportWork  int64

	// CheapChanges is the share of a roll that one change for each item must cost less than, for rolls to matter more than changes.
	CheapChanges float64
	// FreeChangesWork then goes to the problem without changes, which is enough to save the last roll of most.
	FreeChangesWork int64
}

// RepairLimit ends the repairs at whichever comes first.
type RepairLimit struct {
	Count int
	Work  int64
}

// TurnParams say how long the neighbourhood search or a tree works at a time.
type TurnParams struct {
	// A turn is the work so far over Divisor, so that an easy problem ends soon after its proof is within reach.
	Divisor int64
	// MinWork is enough for a few steps or nodes.
	MinWork int64
	// MaxWork keeps the bound and the plan that the user sees up to date.
	MaxWork int64
	// SubmitWork must pass, for each run of a plan, before the next plan is submitted.
	// The exact check takes about 10 µs a run, so this keeps it to 5 % of the time.
	SubmitWork int64
	// FirstSolutionWork is the work for each item that a component gets first while it has no solution, as there is no
	// plan until each has one. After that the others' bounds and solutions get turns too.
	FirstSolutionWork float64
	// MaxGap is the most, in rolls, that a component's gap counts in its share. A wider one is mostly a weak bound.
	MaxGap float64

	// TightDivisionWork is what the components get while settings must be dropped from their plan to keep a common
	// limit. That gives the search of the whole a good start.
	TightDivisionWork int64
	// UnfitDivisionWork replaces it while not even that gives a plan. Their first solutions have needless settings.
	UnfitDivisionWork int64
}

// TreeParams divide the work between the neighbourhood search and the two trees.
type TreeParams struct {
	// NearGap is the gap, in settings, up to which the proving tree has a fair chance.
	NearGap float64
	// CloseGap is the gap at which a proof is worth a large pool, and a large share of the work.
	CloseGap float64
	// FarGap is the gap beyond which the plan is probably further from the optimum than the bound can rise.
	FarGap float64

	// ProvingTrial is the work in which the proving tree shows whether branching on the numbers
	// of rolls and of settings brings a proof near.
	ProvingTrial int64
	// BoundingTrial is the work that the bounding tree gets before it is judged by its progress.
	BoundingTrial int64
	// CoilTrial is the work that the trees of all components get before the relaxation by coils can outdo them.
	// It is enough to close a few orders on a few coils.
	CoilTrial int64
	// LargePoolTrial is the work that the proving tree then gets with a large pool, if only that holds it up.
	LargePoolTrial int64
	// MaxBoundingLanes is the most lanes on a roll for which there is a bounding tree. Each count of lanes adds run lengths to price.
	MaxBoundingLanes int64

	// The bound counts as rising if it has gained MinRise settings since the trees had done ProgressWindow times less work.
	MinRise        float64
	ProgressWindow float64

	// ByRolls is the tree's share by rolls. That relaxation is tight, so a proof is always near.
	ByRolls Share
	// ByRollsManyItems is lower, as nodes are slow and the plan gains more.
	ByRollsManyItems Share
	// ByRunsNear and ByRuns are the proving tree's share by runs, with a gap within NearGap and beyond.
	ByRunsNear Share
	ByRuns     Share
	// ByRunsManyItems starts below 0, as the root takes seconds and adds little to the first bound.
	ByRunsManyItems Share
	// Rising is the bounding tree's share while its bound rises or a proof is close.
	Rising Share
	// Stalled is its share otherwise, when the plans have the better use for the work.
	Stalled Share
	// Outdone is the trees' share where the relaxation by coils has given a better bound than theirs.
	Outdone Share
	// MaxShare leaves the leading thread some work for plans, however many threads help it.
	MaxShare float64
}

// Share is a share of the work: Base, plus WhenStale times the staleness of the neighbourhood search.
// That is 0 just after an improvement, and nears 1 for as long as there is none.
type Share struct {
	Base      float64
	WhenStale float64
}

// ProversParams say when HiGHS's MILP solver has its turns.
type ProversParams struct {
	// Coils is the relaxation by coils. Its first rounds of cuts bring nearly all that it gains, unless it is small.
	Coils ProverParams
	// WorkPerCoilVariable is added to its first turn, which is then enough for those rounds.
	WorkPerCoilVariable int64
	// Pool is the whole problem over an enumerated pool.
	Pool ProverParams
	// MaxPoolSettings is the most with which HiGHS has a chance within seconds.
	MaxPoolSettings int
	// Lengths is the list of all vectors of run lengths. It resumes where it stopped, so its turns need not grow.
	Lengths ProverParams
}

// ProverParams schedule one prover.
type ProverParams struct {
	// StartAfter is the work before its first turn. The trees close most small problems sooner.
	StartAfter int64
	// FirstTurn is the work of that turn.
	FirstTurn int64
	// Growth multiplies it for each next. HiGHS starts afresh each time, so all but its last turn are lost.
	Growth float64
	// Share is its share of the work. 0 switches it off.
	Share float64
}

// TieParams tune the short searches among plans of equal profit.
type TieParams struct {
	// MaxTimeShare is the most of the time limit that is kept for them.
	MaxTimeShare float64
	// MaxPairs is the most pairs of an item and a source for which there are such searches.
	MaxPairs int
	// TrimWork goes to less trim where some surplus is worth nothing, so that many plans tie.
	TrimWork int64
	// RareTrimWork goes to it elsewhere, where a tie is a coincidence.
	RareTrimWork int64

	// Fewer settings get SettingsWork, and WorkPerSetting for each, up to MaxSettingsWork.
	// That is little, as most plans with free changes are wanted at once.
	SettingsWork    int64
	WorkPerSetting  int64
	MaxSettingsWork int64
	// Runs of LongRun rolls or more, on average, can be regrouped in many more ways.
	// They get LongWorkPerSetting for each setting beyond LongFreeSettings, up to MaxLongWork.
	LongRun            int
	LongWorkPerSetting int64
	LongFreeSettings   int
	MaxLongWork        int64

	// A search ends once it has gained nothing for as long as its last gain took.
	// It waits at least for PatienceShare of its work, and for PatiencePerRun for each run, so that each can be tried.
	PatienceShare  float64
	PatiencePerRun int64
	// TreeWork then goes to a tree, which settles a small problem outright.
	TreeWork int64
}

// AlternativeParams tune the search for plans with fewer changes.
type AlternativeParams struct {
	// MainShare is the share of the time that the main plan has first.
	MainShare float64
	// FewestShare is the share of the rest that a large batch spends on finding the fewest changes.
	FewestShare float64
	// That search has Rounds. A change costs FirstCost of a roll in the first, and CostGrowth times more in each next,
	// so that it passes plans for the limits in between and ends where changes outweigh all else.
	Rounds     int
	FirstCost  float64
	CostGrowth float64
	// RoundWork ends a round if the time does not.
	RoundWork int64
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	neighbourhoods := lns.DefaultParams()
	return &Params{
		MaxDrops: 1000,
		Huge:     defaultHugeParams(),
		Root: RootParams{
			FewItems:         60,
			ManyItems:        neighbourhoods.ByRolls.ManyItems,
			MaxMissingRolls:  30,
			Repairs:          RepairLimit{Count: 6, Work: 100 * effort.Millisecond},
			ManyItemsRepairs: RepairLimit{Count: 100, Work: 5000 * effort.Millisecond},
			RoughWork:        300 * effort.Millisecond,
			RoundingWork:     2000 * effort.Millisecond,
			Work:             3000 * effort.Millisecond,
			SmallOrdersWork:  200 * effort.Millisecond,
			Tolerance:        0.0025,
			ReportItems:      30,
			ReportWork:       3 * effort.Millisecond,
			CheapChanges:     0.5,
			FreeChangesWork:  300 * effort.Millisecond,
		},
		Turns: TurnParams{
			Divisor:           8,
			MinWork:           effort.Millisecond,
			MaxWork:           50 * effort.Millisecond,
			SubmitWork:        200_000,
			FirstSolutionWork: 2000 * effort.Millisecond,
			TightDivisionWork: 2500 * effort.Millisecond,
			UnfitDivisionWork: 200 * effort.Millisecond,
			MaxGap:            10,
		},
		Trees:   defaultTreeParams(),
		Provers: defaultProversParams(),
		Ties:    defaultTieParams(),
		Alternatives: AlternativeParams{
			MainShare:   0.5,
			FewestShare: 0.3,
			Rounds:      4,
			FirstCost:   0.25,
			CostGrowth:  4,
			RoundWork:   1000 * effort.Millisecond,
		},
		Model:  model.DefaultParams(),
		Master: master.DefaultParams(),
		Tree:   tree.DefaultParams(),
		LNS:    neighbourhoods,
	}
}

func defaultTreeParams() TreeParams {
	return TreeParams{
		NearGap:          3,
		CloseGap:         2,
		FarGap:           8,
		ProvingTrial:     30 * effort.Millisecond,
		BoundingTrial:    300 * effort.Millisecond,
		CoilTrial:        600 * effort.Millisecond,
		LargePoolTrial:   500 * effort.Millisecond,
		MaxBoundingLanes: 100,
		MinRise:          0.02,
		ProgressWindow:   1.4,
		ByRolls:          Share{Base: 0.5, WhenStale: 0.3},
		ByRollsManyItems: Share{Base: 0.3},
		ByRunsNear:       Share{Base: 0.3, WhenStale: 0.55},
		ByRuns:           Share{Base: 0.12, WhenStale: 0.15},
		ByRunsManyItems:  Share{Base: -0.1, WhenStale: 0.4},
		Rising:           Share{Base: 0.35, WhenStale: 0.35},
		Stalled:          Share{Base: 0.08, WhenStale: 0.1},
		Outdone:          Share{Base: 0.03},
		MaxShare:         0.95,
	}
}

func defaultProversParams() ProversParams {
	const ms = effort.Millisecond
	return ProversParams{
		Coils:               ProverParams{StartAfter: 60 * ms, FirstTurn: 30 * ms, Growth: 3, Share: 0.15},
		WorkPerCoilVariable: 100_000,
		Pool:                ProverParams{StartAfter: 50 * ms, FirstTurn: 100 * ms, Growth: 4, Share: 0.6},
		MaxPoolSettings:     500,
		Lengths:             ProverParams{StartAfter: 20 * ms, FirstTurn: 20 * ms, Growth: 1, Share: 0.4},
	}
}

func defaultTieParams() TieParams {
	return TieParams{
		MaxPairs:           500_000,
		MaxTimeShare:       0.07,
		TrimWork:           600 * effort.Millisecond,
		RareTrimWork:       4 * effort.Millisecond,
		SettingsWork:       6 * effort.Millisecond,
		WorkPerSetting:     effort.Millisecond,
		MaxSettingsWork:    40 * effort.Millisecond,
		LongRun:            3,
		LongWorkPerSetting: 5 * effort.Millisecond,
		LongFreeSettings:   8,
		MaxLongWork:        150 * effort.Millisecond,
		PatienceShare:      0.04,
		PatiencePerRun:     effort.Millisecond / 2,
		TreeWork:           3 * effort.Millisecond,
	}
}
