package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
)

// Kind describes one kind of table.
type Kind struct {
	Noun    string
	Words   *words.Vocabulary
	Option  message.Option // that gives a column its field
	MaxRows int
	TooLong string          // what is said of more
	Needs   [][]words.Field // a header has one field of each group
	Alone   bool            // a text file may have only one column
	Letters []string        // choices that read such a table without a header
	Casual  []words.Field   // of two different columns for these, the first will do
	Several []words.Field   // these may have many columns
	// Instead offers other ways out for a header that lacks a field, as the end of a sentence.
	Instead func(h Header, lacking words.Field) message.Message
}

// Choice returns the choice that reads a field from a column, or from none.
func (k Kind) Choice(f words.Field, column string) reading.Choice {
	return k.Option.With(string(f) + "=" + column)
}

// Ask returns the option that reads a field from a column that only the user knows.
func (k Kind) Ask(f words.Field) message.Option { return k.Option.As(string(f) + "=NAME") }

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
	Mends    []grid.Mend
	chosen   []chosen
}

// chosen gives a field to the column with this header or letter, or to none.
type chosen struct {
	field  words.Field
	column string
}

// Choose takes a choice, and reports whether it is about the format at all.
func (f *Format) Choose(c reading.Choice) (taken bool, err error) {
	given := message.Given(c)
	switch lower := strings.ToLower(c.Value); c.Option {
	case f.Option.Name:
		name, column, paired := strings.Cut(c.Value, "=")
		field, known := f.Words.FieldNamed(strings.TrimSpace(name))
		if strings.TrimSpace(name) == string(Ignored) {
			field = Ignored
			known = true
		}
		if !known || !paired {
			syntax := message.New("%s: write FIELD=NAME, where FIELD is one of %s", given, strings.Join(f.fields(), ", "))
			return true, syntax.Plainly("%s: no column can have that meaning", given)
		}
		f.chosen = append(slices.Clip(f.chosen), chosen{field, column})
	case option.Encoding.Name:
		f.Encoding = c.Value
	case option.Sheet.Name:
		f.Sheet = c.Value
	case option.Decimal.Name:
		f.Decimal = cmp.Or(map[string]string{".": "point", "dot": "point", ",": "comma"}[lower], lower)
		if !slices.Contains([]string{"", "point", "comma"}, f.Decimal) {
			return true, message.New("%s: must be point or comma", given)
		}
	case option.Dates.Name:
		f.Dates = lower
		if !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, lower) {
			return true, message.New("%s: must be dmy, mdy or ymd", given)
		}
	case option.Unit.Name:
		f.Unit = words.UnitNamed(c.Value)
		if c.Value != "" && (!f.Unit.Is(words.Lengths) || f.Unit.OfBatch().Name != f.Unit.Name) {
			return true, message.New("%s: must be mm, cm, m or in", given)
		}
	default:
		return false, nil
	}
	return true, nil
}

func (k Kind) fields() []string { return append(k.Words.Fields(), string(Ignored)) }
