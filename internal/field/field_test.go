package field_test

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// eachTable visits the batch's table and those below it, each with the struct that holds its values.
func eachTable(fields field.Table, holder reflect.Type, visit func(field.Table, map[string]reflect.Type)) {
	members := map[string]reflect.Type{}
	for member := range holder.Fields() {
		name, _, _ := strings.Cut(member.Tag.Get("json"), ",")
		members[name] = member.Type
	}
	delete(members, "-") // is no part of the format
	visit(fields, members)
	for _, f := range fields {
		if held, has := members[f.Name]; has && f.Parts != nil {
			eachTable(f.Parts, held.Elem(), visit)
		}
	}
}

func eachField(visit func(*field.Field)) {
	eachTable(field.Batch, reflect.TypeFor[trim.Batch](), func(fields field.Table, _ map[string]reflect.Type) {
		for _, f := range fields {
			visit(f)
		}
	})
}

// holds reports whether a Go type is what the comment of a field's Type says.
func holds(held reflect.Type, declared field.Type) bool {
	if held.Kind() == reflect.Pointer {
		held = held.Elem()
	}
	switch declared {
	case field.Text, field.Choice, field.Day:
		return held.Kind() == reflect.String
	case field.Time:
		return held == reflect.TypeFor[time.Time]()
	case field.Flag:
		return held == reflect.TypeFor[bool]()
	case field.Count, field.Limit:
		return held == reflect.TypeFor[int]()
	case field.Width:
		return held == reflect.TypeFor[trim.Width]()
	case field.Widths:
		return held == reflect.TypeFor[[]trim.Width]()
	case field.Money, field.Metres, field.Kilograms, field.Grammage, field.Minutes, field.Percent:
		return held == reflect.TypeFor[trim.Decimal]()
	case field.Share:
		return held == reflect.TypeFor[trim.Decimal]() || held == reflect.TypeFor[float64]()
	case field.Seconds:
		return held == reflect.TypeFor[float64]()
	case field.IDs:
		return held == reflect.TypeFor[trim.IDs]()
	case field.Labels:
		return held == reflect.TypeFor[map[string]string]()
	case field.Object:
		return held.Kind() == reflect.Struct
	case field.List:
		return held.Kind() == reflect.Slice
	default:
		return declared == field.Ignored
	}
}

func TestTheTablesAndTheStructsHaveTheSameFields(t *testing.T) {
	eachTable(field.Batch, reflect.TypeFor[trim.Batch](), func(fields field.Table, members map[string]reflect.Type) {
		for name, held := range members {
			if f := fields.Named(name); f == nil {
				t.Errorf("the member %q is missing from the table %v", name, fields)
			} else if !holds(held, f.Type) {
				t.Errorf("%s is held as a %s, which does not suit its type", f, held)
			}
		}
		for _, f := range fields {
			isReadIntoAnother := f == field.MinKg || f == field.MaxKg
			if members[f.Name] == nil && f.Type != field.Ignored && !isReadIntoAnother {
				t.Errorf("no member of the struct has the JSON name of %s", f)
			}
		}
	})
}

func TestEachFieldHasALabel(t *testing.T) {
	eachField(func(f *field.Field) {
		if f.Label == "" || strings.Contains(f.Label, "_") {
			t.Errorf("%s has the label %q", f, f.Label)
		}
	})
}

func TestEachLooseningIsComplete(t *testing.T) {
	blames := map[int]string{}
	eachField(func(f *field.Field) {
		how := f.Loosen
		if how.Way == field.Specially {
			return
		}
		if other, shared := blames[how.Rank]; how.Rank == 0 || shared && other != how.Blame {
			t.Errorf("%s needs a rank of its own, and has %d", f, how.Rank)
		}
		blames[how.Rank] = how.Blame

		isCount := f.Type == field.Count || f.Type == field.Limit
		if how.Way != field.Lift && !isCount && f.Type != field.Width {
			t.Errorf("%s is no count or width, so it can only be lifted", f)
		}
		hasCauseInExplain := f == field.Available || f == field.MinUsed
		lacksCause := (how.Blame == "" || how.Stands == "") && !hasCauseInExplain
		if how.Change == "" || lacksCause || isCount && how.Noun == "" {
			t.Errorf("%s lacks words: %+v", f, how)
		}
		known := []string{"value", "steps", "units", "owner", "on", "rule", "limits"}
		os.Expand(how.Change+how.Stands+how.Blame, func(placeholder string) string {
			isPart := f.Object() != nil && f.Object().Parts.Named(placeholder) != nil
			if !isPart && !slices.Contains(known, placeholder) {
				t.Errorf("%s has the unknown placeholder %s", f, placeholder)
			}
			return ""
		})
	})
}

func TestAPartIsWrittenToACopyOfItsObject(t *testing.T) {
	batch := trim.Batch{Narrow: &trim.Narrow{Below: 30, MaxPerPattern: 2}}
	machine := batch.Slitters()[0]
	field.Set(field.MaxNarrow, &machine, 0)
	if batch.Narrow.MaxPerPattern != 2 || *machine.Narrow != (trim.Narrow{Below: 30}) {
		t.Errorf("the batch has %v, and the machine %v", batch.Narrow, machine.Narrow)
	}
	if !field.MaxNarrow.Given(&machine) || field.MaxNarrow.Given(&trim.Machine{}) {
		t.Error("a required part must be given exactly when its object is")
	}
}

func TestAZeroThatIsHeldByAPointerIsGiven(t *testing.T) {
	var machine trim.Machine
	field.ChangeCost.Copy(&machine, &trim.Batch{})
	field.Set(field.MaxRolls, &machine, 0)
	if !field.ChangeCost.Given(&machine) || !field.MaxRolls.Given(&machine) || field.ChangeCost.Given(&trim.Batch{}) {
		t.Errorf("got %+v", machine)
	}
	field.MaxRolls.Clear(&machine)
	if machine.MaxRolls != nil || field.Get[int](field.MaxRolls, &machine) != 0 {
		t.Errorf("after Clear, got %+v", machine)
	}
}

func TestAPlaceHasAPathAndAPlannersWords(t *testing.T) {
	for _, c := range []struct {
		place       field.Place
		path, plain string
	}{
		{field.Orders.Place().Named(3, "A").At(field.OrderWidth), "orders[3].width", `order "A", “Width”`},
		{field.Machines.Item(0).At(field.NarrowBelow), "machines[0].narrow.below", "machine 1, “Narrow below”"},
		{field.CurrentSetting.Item(1), "current_setting[1]", "“On the knives now”, width 2"},
		{field.ManualPatterns.Item(0).At(field.Pieces).Item(2), "manual.patterns[0].pieces[2]", "manual pattern 1, piece 3"},
		{field.BatchLabels.Place().Key(""), `labels.""`, `“Labels”, ""`},
		{field.Stocks.Place(), "stock", "“Stock”"},
	} {
		if c.place.String() != c.path || c.place.Plain() != c.plain {
			t.Errorf("got %s and %s, want %s and %s", c.place, c.place.Plain(), c.path, c.plain)
		}
	}
}
