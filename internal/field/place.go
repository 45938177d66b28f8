package field

import (
	"cmp"
	"strconv"
	"strings"
)

// Place is where something stands in a batch. The empty place is the batch itself.
type Place []Step

// Step leads to a field, to an item of a list, or to a member that no table has.
type Step struct {
	Field *Field // nil for the other two
	Key   string // of a label, or an unknown field

	IsItem bool
	Index  int    // of the item, from 0
	ID     string // of the item, if that is known
}

// Place returns the place of one of the batch's own fields.
func (f *Field) Place() Place { return Place{}.At(f) }

// Item returns the place of an item in one of the batch's own lists.
func (f *Field) Item(index int) Place { return f.Place().Item(index) }

func (p Place) then(step Step) Place { return append(p[:len(p):len(p)], step) }

// At returns the place of a field of what stands here. A part is reached through its object.
func (p Place) At(f *Field) Place {
	if f.object != nil && p.Field() != f.object {
		p = p.At(f.object)
	}
	return p.then(Step{Field: f})
}

// Item returns the place of an item of the list that stands here.
func (p Place) Item(index int) Place { return p.then(Step{IsItem: true, Index: index}) }

// Named is Item for an item whose id is known.
func (p Place) Named(index int, id string) Place {
	return p.then(Step{IsItem: true, Index: index, ID: id})
}

// Key returns the place of a label, or of an unknown field.
func (p Place) Key(key string) Place { return p.then(Step{Key: key}) }

// Field returns the field that the place ends in, or nil.
func (p Place) Field() *Field {
	if len(p) == 0 {
		return nil
	}
	return p[len(p)-1].Field
}

// In returns the index of the item that the place lies in, if it lies in one of this list of the batch.
func (p Place) In(list *Field) (index int, ok bool) {
	if len(p) < 2 || p[0].Field != list {
		return 0, false
	}
	return p[1].Index, true
}

// String gives the path as JSON has it, such as "orders[3].width".
func (p Place) String() string {
	var path strings.Builder
	for i, step := range p {
		if step.IsItem {
			path.WriteString("[" + strconv.Itoa(step.Index) + "]")
			continue
		}
		if i > 0 {
			path.WriteByte('.')
		}
		if step.Field != nil {
			path.WriteString(step.Field.Name)
		} else {
			path.WriteString(cmp.Or(step.Key, `""`))
		}
	}
	return path.String()
}
