package table

import (
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/words"
)

// remark is what is said of a column after the meaning of its field, or in place of it.
type remark struct {
	joint string // between the meaning and the text
	text  message.Message
}

// SayUnit starts a column's remark anew, as in "the width, in mm".
func (t *Table) SayUnit(column int, unit string) {
	t.remarks[column] = remark{", ", message.New("in %s", unit)}
}

// Qualify starts a column's remark anew, as in "the price per kg".
func (t *Table) Qualify(column int, format string, args ...any) {
	t.remarks[column] = remark{" ", message.New(format, args...)}
}

// SetClause starts a column's remark anew, as in "the grade; keeps orders apart".
func (t *Table) SetClause(column int, format string, args ...any) {
	t.remarks[column] = remark{"; ", message.New(format, args...)}
}

// AddClause adds to a column's remark.
func (t *Table) AddClause(column int, format string, args ...any) {
	r, has := t.remarks[column]
	if !has {
		t.SetClause(column, format, args...)
		return
	}
	r.text = message.Join("; ", r.text, message.New(format, args...))
	t.remarks[column] = r
}

// HasRemark reports whether anything is said of a column.
func (t *Table) HasRemark(column int) bool {
	_, has := t.remarks[column]
	return has
}

// Drop gives up the columns of a field, and says why.
func (t *Table) Drop(f words.Field, why string, args ...any) {
	for _, column := range t.Columns[f] {
		t.SetClause(column, "ignored, as %s", message.New(why, args...))
	}
	delete(t.Columns, f)
}
