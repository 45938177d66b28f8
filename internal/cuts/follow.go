package cuts

import (
	"cmp"
	"slices"
	"time"

	"github.com/deckle/deckle/trim"
)

// Follow returns the batch that is solved for b: one that holds the record's rolls
// as cut, once, and has room for them. The notes say what that changed. b stays as it is.
//
// b was written when the record had known entries. It may list their rolls as locked
// or as cut, and with NetOfCut its quantities leave them out. Rolls of later entries are
// cut out of what it asks for. Following the result again, with all entries known, changes nothing.
func Follow(b *trim.Batch, record Record, known int) (followed *trim.Batch, notes []string) {
	if len(record) == 0 && !b.NetOfCut && !slices.ContainsFunc(b.Locked, isCut) {
		return b, nil
	}
	known = min(known, len(record))
	f := follow(newFitting(b), record, known)
	if f.hasRestored() && f.batch.Validate() != nil {
		unsized := newFitting(b)
		unsized.dropsSizes = true
		f = follow(unsized, record, known)
	}
	return f.batch, f.notes
}

func follow(f *fitting, record Record, known int) *fitting {
	b := f.batch
	recorded := f.translate(record)
	for _, p := range runsOf(recorded) {
		f.stretch(p)
	}
	listed := withWidths(b, b.Locked)
	cut := runs(keep(listed, isCut))
	locks := runs(keep(listed, isUncut))
	unrecorded := cut.beyond(runsOf(recorded[:known]))
	for _, p := range runsOf(recorded[:known]).beyond(cut) {
		old := f.asListed(firstLike(p, record, recorded), p)
		unlisted := unrecorded.take(old)
		cut.take(withRolls(old, p.Rolls-unlisted))
		unlisted = locks.take(withRolls(old, unlisted))
		locks.take(withRolls(p, unlisted))
		cut.add(p)
	}
	if b.NetOfCut {
		b.NetOfCut = false
		f.addBack(cut)
		keepClocks(b, cut, record[:known], recorded)
	}
	for _, p := range recorded[known:] {
		cut.add(p)
		delayResumption(b, p)
	}
	for _, p := range runsOf(recorded[known:]) {
		locks.take(p)
	}
	f.makeRoom(cut)
	if len(cut) > 0 {
		locks = f.trimLocks(cut, locks)
		f.chooseMethod()
	}
	b.Locked = slices.Concat(cut, locks)
	return f
}

// firstLike returns the first entry whose pattern, among the recorded ones, is like p.
func firstLike(p trim.Pattern, record Record, recorded []trim.Pattern) Entry {
	return record[slices.IndexFunc(recorded, func(q trim.Pattern) bool { return alike(p, q) })]
}

// asListed returns an entry's translated rolls under the names that they were cut by. So a
// batch lists them, even if it has since changed their order, their stock or their machine.
func (f *fitting) asListed(entry Entry, translated trim.Pattern) trim.Pattern {
	p := withRolls(entry.Pattern, translated.Rolls)
	p.Machine = cmp.Or(p.Machine, translated.Machine)
	p.Remnant = convert(p.Remnant, entry.Source, f.batch)
	return withWidths(f.batch, []trim.Pattern{p})[0]
}

// withWidths copies patterns, and gives their pieces the widths of the batch's orders, restored ones too.
func withWidths(b *trim.Batch, patterns []trim.Pattern) []trim.Pattern {
	patterns = slices.Clone(patterns)
	for i, p := range patterns {
		patterns[i].Pieces = slices.Clone(p.Pieces)
		for k, piece := range p.Pieces {
			if order := orderIn(b, piece.Order); order != nil {
				patterns[i].Pieces[k].Width = order.Width
			}
		}
	}
	return patterns
}

// keepClocks gives each machine that has cut the start and the first setting that it had
// before. An export in the middle of a shift has the present ones. recorded has the entries' patterns.
func keepClocks(b *trim.Batch, cut runs, record Record, recorded []trim.Pattern) {
	for m, now := range b.Slitters() {
		if !slices.ContainsFunc(cut, func(p trim.Pattern) bool { return p.Machine == now.ID }) {
			continue
		}
		var earlier trim.Machine // which stays unknown for rolls that only the batch calls cut
		for i, entry := range record {
			if recorded[i].Machine == now.ID {
				earlier = entry.Source.Slitters()[0]
				earlier.CurrentSetting = convertAll(earlier.CurrentSetting, entry.Source, b)
			}
		}
		setCurrentSetting(b, m, earlier.CurrentSetting)
		if now.Schedule != nil {
			setSchedule(b, m, resumed(*now.Schedule, earlier.Schedule))
		}
	}
}

// resumed returns a schedule as the continuation of an earlier one, which may be nil.
func resumed(now trim.Schedule, earlier *trim.Schedule) trim.Schedule {
	if now.Resume.IsZero() && (earlier == nil || now.Start.After(earlier.Start)) {
		now.Resume = now.Start
	}
	if earlier != nil {
		now.Start = earlier.Start
	}
	return now
}

// delayResumption moves the time at which a machine resumes past the rolls that it has cut since that was given.
func delayResumption(b *trim.Batch, p trim.Pattern) {
	for m, machine := range b.Slitters() {
		if machine.ID != p.Machine || machine.Schedule == nil || machine.Schedule.Resume.IsZero() {
			continue
		}
		schedule := *machine.Schedule
		seconds := schedule.MinutesPerRoll.Times(60 * p.Rolls).Float64()
		schedule.Resume = schedule.Resume.Add(time.Duration(seconds) * time.Second)
		setSchedule(b, m, schedule)
	}
}

func setSchedule(b *trim.Batch, machine int, schedule trim.Schedule) {
	if len(b.Machines) == 0 {
		b.Schedule = &schedule
	} else {
		b.Machines[machine].Schedule = &schedule
	}
}

func setCurrentSetting(b *trim.Batch, machine int, widths []trim.Width) {
	if len(b.Machines) == 0 {
		b.CurrentSetting = widths
		return
	}
	for m, each := range b.Slitters() { // or a machine with none would get the batch's
		b.Machines[m].CurrentSetting = each.CurrentSetting
	}
	b.CurrentSetting = nil
	b.Machines[machine].CurrentSetting = widths
}
