package rules

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/deckle/deckle/trim"
)

// Setting identifies a knife setting: how many pieces of each width a pattern
// has, in whatever order, for whatever orders and on whatever stock. A remnant is
// no part of it. Settings are compared with ==, and can be the keys of a map.
type Setting struct{ key string }

// SettingOf returns a pattern's setting, or the zero Setting if it has no pieces.
// The pieces must state their widths.
func SettingOf(pattern trim.Pattern) Setting {
	counts := WidthCounts(pattern)
	var key []byte
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		key = binary.AppendVarint(key, int64(width))
		key = binary.AppendVarint(key, int64(counts[width]))
	}
	return Setting{string(key)}
}

// WidthCounts returns how many pieces of each width a pattern has.
func WidthCounts(pattern trim.Pattern) map[trim.Width]int {
	counts := make(map[trim.Width]int, len(pattern.Pieces))
	for _, piece := range pattern.Pieces {
		counts[piece.Width] += piece.Count
	}
	return counts
}

// CurrentPattern returns a machine's current setting as a pattern of no stock
// and no orders. It has no pieces if the setting is not known.
func CurrentPattern(machine trim.Machine) trim.Pattern {
	var pattern trim.Pattern
	for _, width := range machine.CurrentSetting {
		pattern.Pieces = append(pattern.Pieces, trim.Piece{Width: width, Count: 1})
	}
	return pattern
}
