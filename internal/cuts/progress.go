package cuts

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// The kinds of message.Message with which a Tick is refused.
const (
	// TooMany is more rolls than a pattern has left, or a correction of more than are recorded.
	TooMany message.Kind = "too many rolls"
	// NoSuchPattern is a position that the plan does not have.
	NoSuchPattern message.Kind = "no such pattern"
	// BadTick is a count or a key that no plan could take.
	BadTick message.Kind = "bad tick"
)

// RefusalOf returns the kind of a tick's refusal, or "" for any other error.
func RefusalOf(err error) message.Kind {
	if kind := message.Of(err).Kind(); slices.Contains([]message.Kind{TooMany, NoSuchPattern, BadTick}, kind) {
		return kind
	}
	return ""
}

// MaxKeyBytes is ample for an id from any system, and fits an index.
const MaxKeyBytes = 200

// Tick asks for raw rolls of a plan to be recorded as cut, or to be taken back.
type Tick struct {
	BatchID  string
	Key      string // makes it safe to repeat; optional
	By       string
	Revision int // 0 for the plan in force
	Pattern  int // its position in the whole plan, from 1
	Rolls    int // 0 for all that are left, or with Undo for all that are recorded
	Undo     bool
}

// Check refuses a tick that is wrong whatever the plan.
func (t Tick) Check() error {
	switch {
	case len(t.Key) > MaxKeyBytes:
		return BadTick.New("the key has %d bytes, and may have %d", len(t.Key), MaxKeyBytes)
	case t.Rolls < 0:
		return BadTick.New("the raw rolls must be a whole number above 0")
	}
	return nil
}

// Receipt answers a Tick.
type Receipt struct {
	Entry
	Repeated bool // the key was seen before, and Entry is what was recorded then
	Left     int  // of the pattern that was ticked
	InForce  int  // the revision of the plan in force, or 0
	Lacking  bool // that plan lacks a roll that has been cut
}

// NewReceipt describes an entry that is new, or that the plans' record has already. Either plan may be nil.
func NewReceipt(entry Entry, ticked, inForce *Progress) Receipt {
	receipt := Receipt{Entry: entry, Repeated: true}
	if ticked != nil && entry.Number > len(ticked.Record) {
		receipt.Repeated = false
		ticked = ticked.with(entry)
		inForce = inForce.with(entry)
	}
	if ticked != nil && 0 < entry.Position && entry.Position <= len(ticked.Cut) {
		receipt.Left = ticked.Left(entry.Position - 1)
	}
	if inForce != nil {
		receipt.InForce = inForce.Revision
		receipt.Lacking = len(inForce.Lacking) > 0
	}
	return receipt
}

// Progress is how far the cutting of one plan has come.
type Progress struct {
	Revision int // of the plan; 0 if that has not been accepted
	Current  int // the batch's current revision, which may have no plan
	Batch    *trim.Batch
	Plan     *trim.Plan
	Record   Record
	Tally
}

// NewProgress lays a record over a revision's plan.
func NewProgress(b *trim.Batch, plan *trim.Plan, revision int, record Record) *Progress {
	return &Progress{Revision: revision, Batch: b, Plan: plan, Record: record, Tally: Count(b, plan, revision, record, plan.RecordEntries)}
}

// with returns the progress after one more entry, or nil for nil.
func (p *Progress) with(entry Entry) *Progress {
	if p == nil {
		return nil
	}
	return NewProgress(p.Batch, p.Plan, p.Revision, append(slices.Clip(p.Record), entry))
}

// Left returns the raw rolls that are still to cut of the pattern with this index.
func (p *Progress) Left(i int) int { return p.Plan.Patterns[i].Rolls - p.Cut[i] }

// Late returns the entries that have been made against an older revision since the plan was made.
func (p *Progress) Late() []Entry {
	since := p.Record[min(p.Plan.RecordEntries, len(p.Record)):]
	return keep(since, func(e Entry) bool { return e.Revision > 0 && e.Revision < p.Revision })
}

// Enter returns the entry for a tick against this plan. inForce, which may be nil,
// is the plan in force: a run that it has made longer can be ticked from an older sheet.
func (p *Progress) Enter(tick Tick, inForce *Progress) (entry Entry, err error) {
	i := tick.Pattern - 1
	if i < 0 || i >= len(p.Plan.Patterns) {
		count := len(p.Plan.Patterns)
		return Entry{}, NoSuchPattern.New("there is no pattern %d: the plan has %d %s", tick.Pattern, count, plural("pattern", count))
	}
	if tick.Undo {
		entry, err = p.correction(i, tick.Rolls)
	} else {
		entry, err = p.addition(i, tick.Rolls, inForce)
	}
	entry.Number = len(p.Record) + 1
	entry.Key = tick.Key
	entry.By = tick.By
	entry.Revision = p.Revision
	entry.Position = 0
	if p.Revision > 0 {
		entry.Position = tick.Pattern
	}
	return entry, err
}

func (p *Progress) addition(i, rolls int, inForce *Progress) (Entry, error) {
	pattern := p.Plan.Patterns[i]
	left := p.Left(i)
	rolls = cmp.Or(rolls, left)
	if inForce != nil && p.Revision > 0 && inForce.Revision > p.Revision {
		left = max(left, inForce.leftLike(pattern))
	}
	switch {
	case left == 0 || rolls == 0:
		return Entry{}, TooMany.New("%s has no raw rolls left to cut", message.Pattern(i+1))
	case rolls > left:
		return Entry{}, TooMany.New("%s has only %d %s left to cut, not %d", message.Pattern(i+1), left, rawRolls(left), rolls)
	}
	return NewEntry(p.Batch, withRolls(pattern, rolls)), nil
}

func (p *Progress) leftLike(pattern trim.Pattern) (left int) {
	for i, planned := range p.Plan.Patterns {
		if alike(planned, pattern) {
			left += p.Left(i)
		}
	}
	return left
}

// correction repeats the last entry that it corrects, so that the two cancel out whatever a later batch calls things.
func (p *Progress) correction(i, rolls int) (Entry, error) {
	standing := runs(p.Record.Runs())
	var entry Entry
	recorded := 0
	for k, pattern := range slices.Backward(newFitting(p.Batch).translate(p.Record)) {
		if recorded == 0 && alike(pattern, p.Plan.Patterns[i]) {
			entry = p.Record[k]
			entry.Corrects = entry.Number
			recorded = p.Cut[i] - new(slices.Clone(standing)).take(withRolls(entry.Pattern, p.Cut[i]))
		}
	}
	rolls = cmp.Or(rolls, recorded)
	switch {
	case recorded == 0:
		return Entry{}, TooMany.New("no raw roll of %s is recorded as cut", message.Pattern(i+1))
	case rolls > recorded:
		return Entry{}, TooMany.New("%s has only %d %s recorded as cut, not %d", message.Pattern(i+1), recorded, rawRolls(recorded), rolls)
	}
	entry.Pattern.Rolls = -rolls
	return entry, nil
}

// FinishRuns adds to what Follow gave. It locks what is left of each run that is being cut, as
// far as there is room, so that the new plan holds the rolls that are cut next. p may be nil.
func (p *Progress) FinishRuns(b *trim.Batch, notes []string) (*trim.Batch, []string) {
	if p == nil {
		return b, notes
	}
	f := newFitting(b)
	var locks runs
	for _, pattern := range runsOf(f.translate(p.restOfBegunRuns())).beyond(keep(b.Locked, isUncut)) {
		locks = append(locks, asLocked(pattern))
	}
	locks = f.trimLocks(b.Locked, locks) // what had to be restored has no room
	finishing := new(*b)
	finishing.Locked = slices.Concat(keep(b.Locked, isCut), locks, keep(b.Locked, isUncut))
	if len(locks) == 0 || finishing.Validate() != nil {
		return b, notes
	}
	return finishing, append(slices.Clip(notes), "The run that was being cut is locked, so that it is finished first.")
}

// restOfBegunRuns returns, as if they were cut, the rolls that are left of each run of which some are cut.
// A run is the neighbouring patterns of one setting on a machine, which may be for several orders or coils.
func (p *Progress) restOfBegunRuns() (rest Record) {
	patterns := p.Plan.Patterns
	var run Record
	isBegun := false
	for i, pattern := range patterns {
		isBegun = isBegun || p.Cut[i] > 0
		if p.Left(i) > 0 {
			run = append(run, NewEntry(p.Batch, withRolls(pattern, p.Left(i))))
		}
		if i+1 < len(patterns) && runOf(patterns[i+1]) == runOf(pattern) {
			continue
		}
		if isBegun {
			rest = append(rest, run...)
		}
		run = nil
		isBegun = false
	}
	return rest
}
