package words

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
)

// Settings are the fields of a batch as a whole that a machine's sheet may give, beside the slitter rules.
var Settings = slices.Concat(field.Table{field.Currency, field.Date, field.ManualTrim}, field.Material, field.Search).Leaves()

// Of returns the name under which a sheet has a field of the batch.
func Of(f *field.Field) Field { return Field(f.Path()) }

// OfEach returns Of for each field.
func OfEach(fields field.Table) []Field {
	names := make([]Field, len(fields))
	for i, f := range fields {
		names[i] = Of(f)
	}
	return names
}

// Declared returns the field of the batch that has this name in such a table, or nil.
func (v *Vocabulary) Declared(f Field) *field.Field { return v.declared[f] }

// byName holds those of the fields that fit in a cell. Of two with one name it keeps the first.
func byName(fields field.Table) map[Field]*field.Field {
	named := map[Field]*field.Field{}
	for _, f := range fields.Leaves() {
		if f.Type != field.List && named[Of(f)] == nil {
			named[Of(f)] = f
		}
	}
	return named
}

// The entry of words.txt that places declared fields, and its word for all that are not placed.
const (
	declaredHead = "declared"
	allOthers    = "*"
)

// declaredTerms returns the terms that a "declared" entry of a section stands for.
func declaredTerms(e entry, section []entry, fields field.Table) (all []term) {
	named := byName(fields)
	for _, f := range fields.Leaves() {
		isOther := slices.Contains(e.words, allOthers) && !names(section, f)
		if named[Of(f)] == f && (isOther || slices.Contains(e.words, f.Path())) {
			all = append(all, termOf(f))
		}
	}
	return all
}

// names reports whether a section has an entry for a field, or gives it its place.
func names(section []entry, f *field.Field) bool {
	return slices.ContainsFunc(section, func(e entry) bool {
		return e.head[0] == f.Path() || e.head[0] == declaredHead && slices.Contains(e.words, f.Path())
	})
}

// usualUnits serve a field that declares none.
var usualUnits = map[field.Type]Measure{
	field.Width:     Lengths,
	field.Widths:    Lengths,
	field.Metres:    Lengths,
	field.Kilograms: Weights,
	field.Grammage:  Grammages,
	field.Money:     Money,
	field.Share:     Percent,
	field.Percent:   Percent,
}

// termOf knows a field by its own name, and by the headers that it declares.
func termOf(f *field.Field) term {
	t := term{field: Of(f), rank: 1, units: usualUnits[f.Type], names: Set{Plain(f.Path()): true}}
	if f.Units != "" {
		t.units = parseMeasures(f.Units)
	}
	for _, name := range expand(strings.Fields(f.Headers)) {
		t.names[name] = true
	}
	return t
}
