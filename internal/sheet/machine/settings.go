package machine

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/agnivade/levenshtein"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// setting is a row of a name and a value, or of a value for each machine.
type setting struct {
	row      grid.Row
	at       int // the column of the name
	name     words.Heading
	field    words.Field
	machines map[int]value
}

// safeToGuess are the settings whose words mean nothing else, as in "Slitter knives".
var safeToGuess = []words.Field{words.Knives, words.EdgeTrim, words.Kerf}

func (s *sheet) setting(r grid.Row) setting {
	row := setting{row: r, at: r.Next(0), machines: s.machines}
	row.name = words.ParseHeading(r.At(row.at).Text)
	row.field = words.OfMachine.Known(row.name).Field
	if strings.HasPrefix(row.name.Text, typed.LabelPrefix) {
		row.field = words.Field(row.name.Text)
	}
	if guess := words.OfMachine.Classify(row.name).Field; row.field == "" && slices.Contains(safeToGuess, guess) {
		row.field = guess
	}
	if len(s.machines) == 0 {
		row.field = outsideMachine(row.field, row.name)
	}
	return row
}

// outsideMachine returns what a name means where no machine is named: there the
// rolls are those across a raw roll, and a roll's cost is the stock's.
func outsideMachine(f words.Field, name words.Heading) words.Field {
	switch {
	case f == words.MaxRolls:
		return words.MaxPieces
	case f == words.RollCost && name.Name() == "rollcost":
		return words.Cost
	}
	return f
}

func (row setting) hasValue() bool { return row.row.Next(row.at+1) >= 0 }

func (row setting) isKnown() bool { return row.field != "" && row.field != words.ID && row.hasValue() }

func (row setting) isUnknown() bool {
	if row.field != "" || !row.hasValue() {
		return false
	}
	beside := row.row.At(row.row.Next(row.at + 1))
	isHeader := valueWords.Has(beside.Text) || settingWords.Has(row.name.Text)
	return !isHeader
}

// readSettings refuses a misspelt name, whose limit would otherwise vanish. But
// a sheet with names that are nothing like Deckle's is another program's, and
// whatever cannot be understood there is only warned of.
func (s *sheet) readSettings() {
	isForeign := func(row setting) bool { return row.isUnknown() && nearName(row.name.Text) == "" }
	foreign := s.beside && slices.ContainsFunc(s.settings, isForeign)
	var ignored []string
	for _, row := range s.settings {
		understood := true
		switch hint := nearName(row.name.Text); {
		case row.isKnown() && !slices.Contains(words.Traits, row.field):
			understood = s.readSetting(row, foreign)
		case !row.isUnknown():
		case hint != "" && !foreign:
			s.cells.Fail(row.row, row.at, "is no setting of a machine; did you mean %q?", words.Spelling(hint))
		default:
			understood = false
		}
		if !understood {
			ignored = append(ignored, s.grid.RowPlace(row.row).String()+" "+row.row.String())
		}
	}
	if len(ignored) > 0 {
		where := ""
		if s.grid.Sheet != "" {
			where = " in sheet " + message.Quote(s.grid.Sheet)
		}
		s.log.Warn("ignored%s, as Deckle has no such setting: %s", where, reading.Some(ignored, 20))
	}
}

// readSetting reports whether the row's values could be read.
func (s *sheet) readSetting(row setting, foreign bool) (understood bool) {
	machines := row.machines
	if len(machines) == 0 {
		machines = map[int]value{anyColumn: {}}
	}
	understood = true
	for _, column := range slices.Sorted(maps.Keys(machines)) {
		machine := machines[column]
		r := row.row
		name := row.name
		if column == anyColumn {
			column = r.Next(row.at + 1)
			name.Unit = name.Unit.Or(words.UnitNamed(r.At(column + 1).Text))
			if row.field == words.CurrentSetting && len(r.Texts()) > 2 { // a width in each cell
				r.Cells = append(slices.Clone(r.Cells[:column]), grid.Cell{Text: strings.Join(r.Texts()[1:], " + ")})
			}
		}
		t := s.cells.Under(column, name)
		var v value
		var ok bool
		read := func() { v, ok = readValue(t, r, column, row.field) }
		if foreign {
			t.Quietly(read)
			ok = ok && suits(row.field, v.Text)
			understood = understood && ok
		} else {
			read()
		}
		if ok {
			s.draft.set(machine, row.field, v)
			s.log.Remark("%s: the machine's %s", s.grid.CellPlace(r, column), row.field)
		}
	}
	return understood
}

// suits reports whether a text is a value of Deckle's for a name that others use too.
func suits(f words.Field, text string) bool {
	switch f {
	case words.Method:
		return strings.EqualFold(text, string(trim.Auto)) || strings.EqualFold(text, string(trim.Assignment))
	case words.UnitOfRow:
		return words.UnitNamed(text).Is(words.Lengths)
	case words.Date, words.Start:
		_, err := time.Parse(time.DateOnly, text[:min(len(text), len(time.DateOnly))])
		return err == nil && (f == words.Start || len(text) == len(time.DateOnly))
	case words.CurrentSetting:
		return figure.HasDigit(text)
	}
	return true
}

// set gives a value to the machine of this name, or to the batch if it has none
// or the field is no single machine's.
func (d *Draft) set(machine value, f words.Field, v value) {
	to := d.settings
	if machine.Text != "" && (slices.Contains(machineFields, f) || slices.Contains(stockFields, f)) {
		to = d.machine(machine)
	}
	if earlier, given := to[f]; given && earlier.Text != v.Text {
		d.log.Fail(v.Source, "differs from %s", earlier.Place)
		return
	}
	to[f] = v
}

// nearName returns the field that a name is a misspelling of, if any.
func nearName(name string) string {
	const shortest = 6
	const mostSlips = 2
	bare := words.ParseHeading(name).Name()
	for _, known := range words.OfMachine.Fields() {
		target := words.Plain(known[strings.IndexByte(known, '.')+1:])
		if len(target) < shortest || bare == "" || bare[0] != target[0] {
			continue
		}
		slips := min(levenshtein.ComputeDistance(bare, target), levenshtein.ComputeDistance(words.Plain(name), target))
		if slips <= mostSlips {
			return known
		}
	}
	return ""
}
