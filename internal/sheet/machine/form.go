package machine

import (
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
)

// Form is what a planner has typed of a machine, as far as no option says it.
// Saved machines store it under these names.
type Form struct {
	Settings typed.Texts   `json:",omitempty"` // of SettingFields
	Slitters []typed.Texts `json:",omitempty"` // of SlitterFields

	// MayIdle is for a list of only part of the stock. A slitter that is too narrow for all of it is then no fault.
	MayIdle bool `json:"-"`
}

// widestRoll is how a form limits a slitter's stock, whose ids it cannot know.
var widestRoll = &field.Field{
	Name: string(words.Width), Type: field.Width,
	Label: "Widest raw roll",
	About: "It takes no wider one. Default: any.",
}

// The fields of a Form.
var (
	SettingFields = slices.Concat(field.Table{field.Unit, field.Currency}, slices.DeleteFunc(lastingRules(), hasOption))
	SlitterFields = slices.Concat(field.Table{field.MachineID, widestRoll, field.MachinePieces}, ownFields, lastingRules())
)

func hasOption(f *field.Field) bool { return f.Option.Name != "" }

// lastingRules leaves out those that differ tomorrow.
func lastingRules() field.Table {
	return slices.DeleteFunc(field.Rules.Leaves(), func(f *field.Field) bool { return f.Option.Today || f.Type == field.Time })
}

// Spot is one field of a Form, as the place of a fault names it.
type Spot struct {
	Slitter int // from 1, or 0 among the settings
	Field   *field.Field
}

func (s Spot) String() string {
	if s.Slitter == 0 {
		return s.Field.Plain()
	}
	return fmt.Sprintf("slitter %d, %s", s.Slitter, s.Field.Plain())
}

// Fill takes a form. Its settings outrank those of files, and a slitter's own values outrank all others.
func (d *Draft) Fill(form Form) {
	d.mayIdle = form.MayIdle
	for f, v := range d.typedRecord(0, SettingFields, form.Settings) {
		d.chosen[f] = v
	}
	for i, texts := range form.Slitters {
		values := d.typedRecord(i+1, SlitterFields, texts)
		name, named := values[words.ID]
		delete(values, words.ID)
		if !named {
			d.log.Fail(sourceAt(Spot{i + 1, field.MachineID}), "is required")
			continue
		}
		values[words.Machine] = name
		if d.machineNamed(name) >= 0 {
			d.log.Fail(name.Source, "is also the name of another slitter")
			continue
		}
		d.machines = append(d.machines, entry{record: values, isTyped: true})
	}
}

func sourceAt(spot Spot) reading.Source {
	return reading.Source{Place: reading.Place{Name: message.New("%s", spot)}}
}

func (d *Draft) typedRecord(slitter int, fields field.Table, texts typed.Texts) record {
	values := record{}
	for _, f := range fields {
		if v, ok := typed.FromText(f, texts[f.Path()], sourceAt(Spot{slitter, f}).Place, d.log); ok {
			values[words.Of(f)] = v
		}
	}
	return values
}

// AssumeStart gives the time at which a machine starts that has minutes for a raw roll, and no start of its own.
func (d *Draft) AssumeStart(start string) { d.assumedStart = start }

func (d *Draft) fillStart() {
	settings := merged(d.settings, d.chosen)
	lacksStart := func(values record) bool {
		return values.has(words.Of(field.MinutesPerRoll)) && !values.has(words.Start)
	}
	isOwnClock := func(m entry) bool { return lacksStart(m.record) }
	isGiven := settings.has(words.Start) || d.base != nil && d.base.Schedule != nil
	if d.assumedStart == "" || isGiven || !lacksStart(settings) && !slices.ContainsFunc(d.machines, isOwnClock) {
		return
	}
	start := option.Of(field.Start)
	d.settings[words.Start] = value{Source: reading.SourceOf(start.With(d.assumedStart)), Text: d.assumedStart}
	d.log.For("").Remark("cutting is taken to start at %s; %s gives another time", d.assumedStart, start)
}
