package highs

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/ebitengine/purego"
)

// Inf is the bound of a side that has none.
var Inf = math.Inf(1)

// Model is a linear programme, to be maximised unless it is told otherwise; a MIP once a column is integer.
// Edits keep the simplex basis. They return no error: Run and Write report the
// first that HiGHS refused.
//
// A model is for one goroutine at a time, and any number may run at once.
// HiGHS keeps a scheduler for each OS thread. Ours have no workers (threads=1)
// and hold nothing between calls, so a model need not stay on one thread.
type Model struct {
	lib    *library
	handle uintptr
	frame  frame
	err    error

	rows, columns       int
	newRows, newColumns vectors
	hooks               hooks
}

// New returns an empty, silent model that solves MIPs to a gap of zero.
// It panics before Load.
func New() *Model {
	lib := loaded.Load()
	if lib == nil {
		panic("highs: New before Load")
	}
	m := &Model{lib: lib}
	m.handle, _, _ = purego.SyscallN(lib.create)
	m.SetString("output_flag", "false")
	m.SetInt("threads", 1)
	m.SetFloat("mip_rel_gap", 0)
	const maximise = -1
	m.edit("maximise", lib.changeSense, number(maximise))
	return m
}

// Minimise turns the objective round. What is said of profits and bounds then holds for costs, with the other sign.
func (m *Model) Minimise() {
	const minimise = 1
	m.edit("minimise", m.lib.changeSense, number(minimise))
}

// Close frees the model. It must not be called from any model's callback.
func (m *Model) Close() {
	if m.handle == 0 {
		return
	}
	listeners.Delete(m.handle)
	m.call(m.lib.destroy)
	m.handle = 0
}

// Rows returns the number of rows.
func (m *Model) Rows() int { return m.rows }

// Columns returns the number of columns.
func (m *Model) Columns() int { return m.columns }

// AddRow adds lower ≤ Σ values[k]·x[columns[k]] ≤ upper and returns its index.
// The slices are copied, and successive rows reach HiGHS in one call.
func (m *Model) AddRow(lower, upper float64, columns []int32, values []float64) int {
	m.flushColumns()
	m.newRows.add(0, lower, upper, columns, values)
	m.rows++
	return m.rows - 1
}

// AddColumn adds a continuous variable and returns its index. The slices are
// copied, and successive columns reach HiGHS in one call.
func (m *Model) AddColumn(profit, lower, upper float64, rows []int32, values []float64) int {
	m.flushRows()
	m.newColumns.add(profit, lower, upper, rows, values)
	m.columns++
	return m.columns - 1
}

// SetOffset sets the constant of the objective.
func (m *Model) SetOffset(offset float64) {
	m.note("set the objective's constant", m.lib.changeOffset(m.handle, offset))
}

// SetInteger makes some columns integer. They must be in rising order.
func (m *Model) SetInteger(columns ...int) {
	const integer = 1
	set := make([]int32, len(columns))
	for k, column := range columns {
		set[k] = int32(column)
	}
	kinds := slices.Repeat([]int32{integer}, len(columns))
	m.edit("set integrality", m.lib.changeTypes, number(len(set)), array(set), array(kinds))
}

// NameColumn names a column for Write.
func (m *Model) NameColumn(column int, name string) {
	m.edit("name a column", m.lib.passColName, number(column), m.frame.text(0, name))
}

// NameRow names a row for Write.
func (m *Model) NameRow(row int, name string) {
	m.edit("name a row", m.lib.passRowName, number(row), m.frame.text(0, name))
}

// Write saves the model in the format that the path's extension names: .lp or .mps.
func (m *Model) Write(path string) error {
	m.flush()
	if m.err != nil {
		return m.err
	}
	// HiGHS crashes on an LP file that it cannot open.
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		return err
	}
	if m.call(m.lib.writeModel, m.frame.text(0, path)) == statusError {
		return fmt.Errorf("HiGHS could not write %s", path)
	}
	return nil
}

// SetString sets an option. HiGHS reads text as the option's own type.
func (m *Model) SetString(option, value string) {
	if m.call(m.lib.setOption, m.frame.text(0, option), m.frame.text(1, value)) == statusError {
		m.note("set the option "+option, statusError)
	}
}

// Prefer is SetString for an option that only tunes the search, and that an older HiGHS may not know.
func (m *Model) Prefer(option, value string) {
	m.call(m.lib.setOption, m.frame.text(0, option), m.frame.text(1, value))
}

// SetInt sets an integer option, such as the node limit mip_max_nodes.
func (m *Model) SetInt(option string, value int) { m.SetString(option, strconv.Itoa(value)) }

// SetFloat sets a real option.
func (m *Model) SetFloat(option string, value float64) {
	var digits [32]byte
	m.SetString(option, string(strconv.AppendFloat(digits[:0], value, 'g', -1, 64)))
}
