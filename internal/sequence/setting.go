package sequence

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// setting is all of a machine's free patterns that cut the same widths, on
// whatever stock and for whatever orders. They stay together, as parting them
// would cost a change.
type setting struct {
	counts map[trim.Width]int // pieces on a roll, by width

	layout
	draft layout // a change that is being tried
}

// part is patterns of one setting whose order among themselves moves no knife
// and makes no order later.
type part struct {
	frame
	patterns []trim.Pattern
	rolls    int
	yields   []yield // of each raw roll
}

func (p *part) add(pattern trim.Pattern) {
	p.patterns = append(p.patterns, pattern)
	p.rolls = p.rolls + pattern.Rolls
}

// frame is what places a pattern's knives, besides its pieces.
type frame struct{ edge, remnant trim.Width }

func (f frame) compare(other frame) int {
	return cmp.Or(cmp.Compare(f.edge, other.edge), cmp.Compare(f.remnant, other.remnant))
}

func (k *book) frameOf(pattern trim.Pattern) frame {
	return frame{k.stock[pattern.Stock].EdgeTrim, pattern.Remnant}
}

// gather groups a machine's free patterns by setting, in the order and with the
// layout in which each setting first appears.
func (k *book) gather(m *slitter) line {
	var settings line
	known := map[string]*setting{}
	settingOf := func(pattern trim.Pattern) *setting {
		key := settingKey(pattern)
		if known[key] == nil {
			known[key] = &setting{counts: countsOf(pattern), layout: layoutOf(k.batch, pattern)}
			settings = append(settings, known[key])
		}
		return known[key]
	}
	standing := m.onKnives()
	if first := settingOf(standing); standing.Locked {
		first.partIn(k.frameOf(standing))
	}
	for _, pattern := range m.free {
		settingOf(pattern).partIn(k.frameOf(pattern)).add(pattern)
	}
	if first := settings[0]; len(first.parts) > 1 && first.parts[0].rolls == 0 {
		first.parts = first.parts[1:] // it only marked where the knives stand
	}
	for _, s := range settings {
		s.place()
	}
	return settings
}

// partIn returns the setting's part in a frame, which it adds if need be.
func (s *setting) partIn(f frame) *part {
	if i := slices.IndexFunc(s.parts, func(p *part) bool { return p.frame == f }); i >= 0 {
		return s.parts[i]
	}
	s.parts = append(s.parts, &part{frame: f})
	return s.parts[len(s.parts)-1]
}

func countsOf(pattern trim.Pattern) map[trim.Width]int {
	counts := map[trim.Width]int{}
	for _, piece := range pattern.Pieces {
		counts[piece.Width] += piece.Count
	}
	return counts
}

// settingKey is equal for patterns of one setting, and empty for one without pieces.
func settingKey(pattern trim.Pattern) string {
	var key []byte
	counts := countsOf(pattern)
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(width)), int64(counts[width]))
	}
	return string(key)
}
