// Package field declares each field of a batch once: its name, type and limits,
// what people call it, and how it is loosened when a batch has no plan.
//
// Decoding, validation, inheritance, the canonical bytes, the JSON schema,
// spreadsheets, flags, the form and explain all loop over these tables. A field's
// value lies in the member of a trim struct that has its name as JSON tag, where
// Get and Set reach it. So this package need not know trim, and trim can import it.
package field

import (
	"cmp"
	"slices"
	"sync/atomic"
)

// Field is the declaration of one field.
type Field struct {
	Name  string // in JSON
	Type  Type
	Label string // what a planner calls it, as on a form
	About string // a sentence or two, for the schema
	Help  string // a line below it on a form, where About would not help a planner

	// OtherNames are what people write for it in JSON, and look nothing like its name. They are refused with a hint.
	OtherNames []string

	Required bool
	Positive bool // 0 is refused, or an empty List
	Most     int  // where it differs from the type's limit
	// Neutral is a count that says no more than the field's absence, as a shortest
	// run of 1. The canonical form leaves it out.
	Neutral int
	Choices []string // of a Choice; the first is the default
	// Implied says that the default of a Choice is held as empty text. A new Choice
	// needs it, or every batch would get other canonical bytes.
	Implied   bool
	Example   string // explains a Share to someone who wrote a percentage
	InsteadOf *Field // only one of the two may be given
	Ceiling   *Field // a Limit of the same machine, which a rule must not be above
	Refers    *Field // the list whose ids a field of the type IDs names

	Parts Table  // of an Object, or of each item of a List
	Noun  string // for one item of a List or of Widths
	// ItemLabel names one item to a planner, where Noun says too little.
	ItemLabel string

	// Headers are the names that a spreadsheet may have for it beside its own, and Units
	// what they may be measured in, both as words.txt spells them. Fields whose headers
	// compete with those of others have them ranked in that file instead.
	Headers string
	Units   string
	Meaning string // of its column, within a sentence; without one the command line shows its name
	Option  Option

	Loosen Loosening
	// SpansPatterns marks a limit on a run or a total, which no pattern breaks by itself.
	SpansPatterns bool
	// ForcesSurplus marks a rule that can oblige a plan to cut lanes that no order needs.
	ForcesSurplus bool

	object  *Field       // that it is a part of
	members atomic.Value // a []member, of the structs met so far
}

// Option offers a field as a flag, and on the planner's form.
type Option struct {
	Name  string // of the flag; empty if there is none
	Usage string // the flag's help, with the name of its value in back quotes
	Label string // on the form, where the field's own will not do
	Hint  string // an example, for the form
	Today bool   // tomorrow it differs, so it is not saved with a machine
}

// object declares a field whose value has these parts.
func object(f Field, parts ...*Field) *Field {
	f.Type = Object
	f.Parts = parts
	for _, part := range parts {
		part.object = &f
	}
	return &f
}

// Object returns the field that this one is a part of, or nil.
func (f *Field) Object() *Field { return f.object }

// Path returns the name, after that of its object if it is a part: "narrow.below".
func (f *Field) Path() string {
	if f.object == nil {
		return f.Name
	}
	return f.object.Path() + "." + f.Name
}

// Max returns the greatest number, the most bytes of text or the most items that the field may hold.
func (f *Field) Max() int {
	if f.Refers != nil {
		return f.Refers.Max()
	}
	return cmp.Or(f.Most, typeLimits[f.Type])
}

// Table lists the fields of one object, in the order in which they are read.
type Table []*Field

// Leaves returns the fields with each object replaced by its parts.
func (t Table) Leaves() Table {
	var leaves Table
	for _, f := range t {
		if f.Type == Object {
			leaves = append(leaves, f.Parts.Leaves()...)
		} else {
			leaves = append(leaves, f)
		}
	}
	return leaves
}

// Named returns the field that has this Name, or nil.
func (t Table) Named(name string) *Field {
	if i := slices.IndexFunc(t, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return t[i]
	}
	return nil
}

// Find returns the field or the part that has this Path, or nil.
func (t Table) Find(path string) *Field {
	for _, f := range slices.Concat(t, t.Leaves()) {
		if f.Path() == path {
			return f
		}
	}
	return nil
}

// Without returns the table less these fields.
func (t Table) Without(fields ...*Field) Table {
	return slices.DeleteFunc(slices.Clone(t), func(f *Field) bool { return slices.Contains(fields, f) })
}

// EndingWith returns the table with these fields moved to its end.
func (t Table) EndingWith(fields ...*Field) Table { return append(t.Without(fields...), fields...) }
