package knapsack

// Params tune the knapsack solver. They affect its speed, and which further settings
// it finds. None may be negative, and no divisor 0. Any such values give valid bounds.
type Params struct {
	Table     TableParams
	Search    SearchParams
	Diversity DiversityParams
}

// TableParams set the size of the table of bounds. A finer table prunes more but takes
// longer to fill, so the solver aims at one that costs about as much as the search.
type TableParams struct {
	// InitialBuckets is the number of size buckets that the table starts with. Most
	// pricing problems are easy, and a small table is quick to fill.
	InitialBuckets int
	// MinBuckets is the number of buckets that the table keeps when its cells are scarce.
	// A resource gets no dimension if that would leave fewer.
	MinBuckets int
	// RefineDoublings is how many times the buckets double after a search that ran out of steps.
	RefineDoublings int
	// MaxDoublings limits the doublings of InitialBuckets in all.
	MaxDoublings int
	// CellsPerWork limits the cells for each unit of work that a call may take, so that
	// filling the table does not use up a small allowance.
	CellsPerWork int64
	// LayerSpread groups an item's lane counts into layers when there is a setup cost: a layer
	// that begins at k lanes covers (k−1)/LayerSpread further counts. A larger value gives more
	// layers, and so a larger table that bounds the setup cost more tightly.
	LayerSpread int

	// BaseSteps is the number of steps that a search gets on any table before it is refined.
	BaseSteps int
	// CellsPerExtraStep gives the search one more step for this many cells, which keeps the
	// time spent on a table that is too coarse in proportion to the cost of a finer one.
	CellsPerExtraStep int
	// OversizeCellsPerStep is the ratio of cells to search steps above which the table is
	// finer than it needs to be.
	OversizeCellsPerStep int64
	// CoarsenEvery is the number of calls between chances to halve such a table. One easy
	// problem says little about the next.
	CoarsenEvery int

	// BindingCount is how often a resource must stop one search to earn a dimension.
	BindingCount int
	// DropResourceEvery is the number of calls after which that dimension is dropped, as the
	// resource may have ceased to bind at the new prices.
	DropResourceEvery int
}

// SearchParams limit the search on problems that would otherwise hold it up.
type SearchParams struct {
	// CountsPerEnd is how many lane counts of one item are all tried at each end of their
	// range. It matters only for an item that fits hundreds of times.
	CountsPerEnd int32
	// SkipDivisor thins out the counts between those ends: each jump covers one part in
	// SkipDivisor of the distance that remains.
	SkipDivisor int32
	// MaxCorrections is the number of settings for which one search heeds the value of
	// Problem.Exact. At the best prices millions of settings can tie but for that
	// correction, and a bound without it is still valid.
	MaxCorrections int
}

// DiversityParams govern the further settings that Best returns beside the best. Columns
// that share few items save rounds of column generation.
type DiversityParams struct {
	// EffortPerStep gives each further setting one search step for this much of the call's effort.
	EffortPerStep int64
	// MinSteps is the fewest steps for a further setting, enough for a descent and some backtracking.
	MinSteps int64
	// MaxSteps is the most steps for a further setting, which need not be the best of its kind.
	MaxSteps int64
	// StartsPerSetting is how many first choices are tried for each setting wanted, since some
	// are barred or lead to nothing.
	StartsPerSetting int
	// ItemRepeats is the number of further settings that may hold one item.
	ItemRepeats int
	// ItemsPerExtraRepeat allows one more repeat for this many items in a setting. Settings
	// of many items would otherwise use them all up at once.
	ItemsPerExtraRepeat int
}

// DefaultParams returns the tuning that Deckle runs with.
func DefaultParams() *Params {
	return &Params{
		Table: TableParams{
			InitialBuckets:       256,
			MinBuckets:           64,
			RefineDoublings:      2,
			MaxDoublings:         16,
			CellsPerWork:         4,
			LayerSpread:          2,
			BaseSteps:            5000,
			CellsPerExtraStep:    6,
			OversizeCellsPerStep: 32,
			CoarsenEvery:         8,
			BindingCount:         100,
			DropResourceEvery:    64,
		},
		Search: SearchParams{
			CountsPerEnd:   100,
			SkipDivisor:    16,
			MaxCorrections: 32,
		},
		Diversity: DiversityParams{
			EffortPerStep:       500,
			MinSteps:            200,
			MaxSteps:            600,
			StartsPerSetting:    4,
			ItemRepeats:         2,
			ItemsPerExtraRepeat: 4,
		},
	}
}
