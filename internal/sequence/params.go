package sequence

// Effort is counted in steps, so that the result does not depend on the clock.
// Each ceiling is for a whole plan, whose machines share it by their settings.

// exactLimit is the most free settings whose order is found exactly. The work
// more than doubles with each one more.
const exactLimit = 10

// The length of the annealing.
const (
	// stepsPerPair is for each pair of settings, as any two may become neighbours.
	stepsPerPair = 75
	// fewestSteps lets even one or two settings try many layouts.
	fewestSteps = 1500
	// mostSteps keeps a plan of very many settings to a small part of a solve's time.
	mostSteps = 180_000
	// usualKnives is how many knives a setting has in a step of the usual cost. With more, there are fewer steps.
	usualKnives = 8
	// latenessPerStep is how much of timetable.cost is charged as one step.
	latenessPerStep = 2 * usualKnives
	// reversedPerStep is how many settings are reversed for the charge of one step.
	reversedPerStep = 4 * usualKnives
	// stepsPerLook is how often the annealing looks at its context, as a step is very short.
	stepsPerLook = 64
)

// firstLossChance is the chance at first that the annealing accepts the loss of one
// knife. It falls evenly to nothing. It is low, as changes that lose none do most of the work.
const firstLossChance = 0.01

// How often the annealing draws each change, against the others. A setting has
// many more layouts than places, so most draws are for the layout.
const (
	shuffleWeight  = 13
	promoteWeight  = 1
	relocateWeight = 3
	reverseWeight  = 3
)

// The reach of the annealing's changes.
const (
	// One shuffle in subrunOdds moves a subrun and not a piece, as a setting has few subruns.
	subrunOdds = 3
	// A promoted width goes to one of the first promotedPlaces, as a knife stays only if all left of it add up alike.
	promotedPlaces = 3
	// It is promoted in at least fewestPromoted settings, since one alone is a shuffle.
	fewestPromoted = 2
	// Few runs of neighbours that are longer than mostPromoted share a width.
	mostPromoted = 5
)

// The effort spent on lateness, in the units of timetable.cost.
const (
	// searchEffortPerPair is for each pair of settings, as one pass tries each in each place.
	searchEffortPerPair = 1000
	// mostSearchEffort keeps a plan of very many settings to a small part of a solve's time.
	mostSearchEffort = 3_000_000
	// reorderEffort is for the subruns and the queues of pools, which have less to gain than the settings.
	reorderEffort = 1_000_000
	// reinsertCost is how many runs through a sequence one reinsertion costs.
	reinsertCost = 3
)

// kickSwaps is how many pairs of settings are swapped to leave a local optimum. Reinsertion would undo a single swap.
const kickSwaps = 3
