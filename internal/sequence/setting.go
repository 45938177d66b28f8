package sequence

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// setting is all of a machine's free patterns that cut the same widths, on
// whatever stock and for whatever orders. They stay together, as parting them
// would cost a change.
type setting struct {
	counts map[trim.Width]int // pieces on a roll, by width
	layout layout
	trial  layout // a change that is being tried
}

// subrun is patterns of one setting whose order among themselves moves no knife
// and makes no order later.
type subrun struct {
	margins  margins
	patterns []trim.Pattern
	rolls    int
	yields   []yield // of each raw roll
}

func (r *subrun) add(pattern trim.Pattern) {
	r.patterns = append(r.patterns, pattern)
	r.rolls += pattern.Rolls
}

// margins are what places a pattern's knives besides its pieces: the edge trim
// at their left, and the remnant at their right.
type margins struct{ edge, remnant trim.Width }

func (m margins) compare(other margins) int {
	return cmp.Or(cmp.Compare(m.edge, other.edge), cmp.Compare(m.remnant, other.remnant))
}

func (x *index) marginsOf(pattern trim.Pattern) margins {
	return margins{edge: x.stock[pattern.Stock].EdgeTrim, remnant: pattern.Remnant}
}

// groupBySetting groups a machine's free patterns, in the order and with the
// layout in which each setting first appears.
func (x *index) groupBySetting(load *workload) sequence {
	var settings sequence
	known := map[rules.Setting]*setting{}
	settingOf := func(pattern trim.Pattern) *setting {
		key := rules.SettingOf(pattern)
		if known[key] == nil {
			known[key] = &setting{counts: rules.WidthCounts(pattern), layout: layoutOf(x.batch, pattern)}
			settings = append(settings, known[key])
		}
		return known[key]
	}
	onKnives := load.onKnives()
	first := &settingOf(onKnives).layout
	if onKnives.Locked {
		first.subrunWith(x.marginsOf(onKnives))
	}
	for _, pattern := range load.free {
		settingOf(pattern).layout.subrunWith(x.marginsOf(pattern)).add(pattern)
	}
	if len(first.subruns) > 1 && first.subruns[0].rolls == 0 {
		first.subruns = first.subruns[1:] // it only marked where the knives stand
	}
	for _, s := range settings {
		s.layout.placeKnives()
	}
	return settings
}

// subrunWith returns the subrun that has some margins, which it adds if need be.
func (l *layout) subrunWith(m margins) *subrun {
	if i := slices.IndexFunc(l.subruns, func(r *subrun) bool { return r.margins == m }); i >= 0 {
		return l.subruns[i]
	}
	added := &subrun{margins: m}
	l.subruns = append(l.subruns, added)
	return added
}

// startTrial returns the setting's trial, as a copy of its layout to be changed.
func (s *setting) startTrial() *layout {
	s.trial.copyFrom(&s.layout)
	return &s.trial
}
