package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
)

// Kind describes one kind of table.
type Kind struct {
	Noun    string
	Words   *words.Vocabulary
	Option  string // of the choice that gives a column its field
	MaxRows int
	TooLong string          // what is said of more
	Needs   [][]words.Field // a header has one field of each group
	Alone   bool            // a text file may have only one column
	Letters []string        // choices that read such a table without a header
	Casual  []words.Field   // of two different columns for these, the first will do
	Several []words.Field   // these may have many columns
	// Instead offers other ways out for a header that lacks a field, with a %s for each choice.
	Instead func(h Header, lacking words.Field) (string, []reading.Choice)
}

// Choice returns the choice that reads a field from a column, or from none.
func (k Kind) Choice(f words.Field, column string) reading.Choice {
	return reading.Choice{Option: k.Option, Value: string(f) + "=" + column}
}

// Ignored is the field of a column that the user wants left out.
const Ignored words.Field = "ignore"

// Format is a kind of table, with what the user has settled about its file.
// Whatever is empty is detected.
type Format struct {
	Kind
	Encoding string     // such as windows-1250
	Decimal  string     // "point" or "comma"
	Dates    string     // "dmy", "mdy" or "ymd"
	Unit     words.Unit // of the widths that name none
	Sheet    string     // of a workbook
	chosen   []chosen
}

// chosen gives a field to the column with this header or letter, or to none.
type chosen struct {
	field  words.Field
	column string
}

// Choose takes a choice, and reports whether it is about the format at all.
func (f *Format) Choose(c reading.Choice) (taken bool, err error) {
	switch lower := strings.ToLower(c.Value); c.Option {
	case f.Option:
		name, column, paired := strings.Cut(c.Value, "=")
		field, known := f.Words.FieldNamed(strings.TrimSpace(name))
		if strings.TrimSpace(name) == string(Ignored) {
			field = Ignored
			known = true
		}
		if !known || !paired {
			return true, fmt.Errorf("%s: write FIELD=NAME, where FIELD is one of %s", c, strings.Join(f.fields(), ", "))
		}
		f.chosen = append(slices.Clip(f.chosen), chosen{field, column})
	case "encoding":
		f.Encoding = c.Value
	case "sheet":
		f.Sheet = c.Value
	case "decimal":
		f.Decimal = cmp.Or(map[string]string{".": "point", "dot": "point", ",": "comma"}[lower], lower)
		if !slices.Contains([]string{"", "point", "comma"}, f.Decimal) {
			return true, fmt.Errorf("%s: must be point or comma", c)
		}
	case "dates":
		f.Dates = lower
		if !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, lower) {
			return true, fmt.Errorf("%s: must be dmy, mdy or ymd", c)
		}
	case "unit":
		f.Unit = words.UnitNamed(c.Value)
		if c.Value != "" && (!f.Unit.Is(words.Lengths) || f.Unit.OfBatch().Name != f.Unit.Name) {
			return true, fmt.Errorf("%s: must be mm, cm, m or in", c)
		}
	default:
		return false, nil
	}
	return true, nil
}

func (k Kind) fields() []string { return append(k.Words.Fields(), string(Ignored)) }
