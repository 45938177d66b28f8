package machine

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
)

// value is one value of a machine, from a cell or a choice.
type value = typed.Value

// record holds values by their fields.
type record map[words.Field]value

func (r record) has(f words.Field) bool {
	_, given := r[f]
	return given
}

func (r record) fields() []words.Field { return slices.Sorted(maps.Keys(r)) }

// only returns those of a record's values that have one of these fields.
func (r record) only(fields []words.Field) record {
	part := record{}
	for _, f := range fields {
		if r.has(f) {
			part[f] = r[f]
		}
	}
	return part
}

// merged returns the values of all records, the later ones outranking the earlier.
func merged(records ...record) record {
	all := record{}
	for _, r := range records {
		maps.Copy(all, r)
	}
	return all
}

// readValue reads a cell. It reports false for a fault and for no value.
func readValue(t *table.Table, r grid.Row, column int, f words.Field) (value, bool) {
	if c := r.At(column); c.Blank() || typed.IsUnlimited(c.Text) {
		return value{}, false
	}
	return typed.FromCell(t, r, column, f)
}
