// Package option lists what a user can settle about a table of orders and its
// machine. Each option is a flag of the command line, and a control on the
// planner's page. Those that set a field of the batch come from package field.
package option

import (
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
)

// The options that are the reader's own, as a message names them.
var (
	Column        = message.Option{Name: "column"}
	Unit          = message.Option{Name: "unit"}
	Decimal       = message.Option{Name: "decimal"}
	Dates         = message.Option{Name: "dates"}
	Encoding      = message.Option{Name: "encoding"}
	Sheet         = message.Option{Name: "sheet"}
	GroupBy       = message.Option{Name: "group-by"}
	Quantity      = message.Option{Name: "quantity"}
	Tolerance     = message.Option{Name: "tolerance"}
	ShortfallCost = message.Option{Name: "shortfall-cost"}
	Stock         = message.Option{Name: "stock"}
	StockColumn   = message.Option{Name: "stock-column"}
	Knives        = message.Option{Name: "knives"}
	// MachineFile is not among All, as each front end takes a file in its own way.
	MachineFile = message.Option{Name: "machine"}
)

// Of returns the option that sets a field. Its name is empty if there is none.
func Of(f *field.Field) message.Option { return message.Option{Name: f.Option.Name} }

// Option is all that front ends need to offer one.
type Option struct {
	Name  string
	Usage string // the flag's help, with the name of its value in back quotes
	Label string // on the form
	Hint  string // an example, for the form
	Help  string // a line below it
	Menu  []Entry

	Group    Group
	Repeats  Repeats
	OfFormat bool         // it serves any table, and not only orders
	Sets     *field.Field // nil for the reader's own
	Like     *field.Field // of those, the field whose unit and place on a machine's form it has
}

// Entry is one value in an option's menu.
type Entry struct{ Value, Label string }

// Group says where an option stands on the form, and so how long its value is kept.
type Group int

// The groups.
const (
	Columns     Group = iota // have a menu above each column
	Reading                  // are remembered for files with the same headers
	Machine                  // are saved with a machine, and are what most machines need
	MoreMachine              // are saved with a machine too
	Today                    // are not kept, since tomorrow they differ
)

// Repeats says whether an option takes several values.
type Repeats int

// The ways to repeat an option.
const (
	Once    Repeats = iota
	Again           // it may be given again
	ByComma         // and may list several values
)

// All returns every option, in the order of the form.
func All() []Option { return slices.Clone(all) }

// In returns the options of these groups.
func In(groups ...Group) []Option {
	return slices.DeleteFunc(All(), func(o Option) bool { return !slices.Contains(groups, o.Group) })
}

// Named returns the option of this name.
func Named(name string) (Option, bool) {
	i := slices.IndexFunc(all, func(o Option) bool { return o.Name == name })
	if i < 0 {
		return Option{}, false
	}
	return all[i], true
}

// IsColumn reports whether an option gives a column its meaning, as FIELD=NAME.
func IsColumn(name string) bool { return name == Column.Name || name == StockColumn.Name }
