package trim

import (
	"bytes"
	"encoding/json"
	"iter"
	"strings"

	"github.com/deckle/deckle/internal/field"
)

// value is one place in a well-formed JSON document. Reading it as the wrong
// type records a fault and gives the zero value, so that decoding goes on and
// finds the other faults. An absent value gives the zero value too.
type value struct {
	faults *faults
	place  field.Place
	raw    json.RawMessage
}

// object is a JSON object, and the fields that it may have.
type object struct {
	value
	fields  field.Table
	keys    []string // in the document's order
	members map[string]json.RawMessage
}

func (v value) given() bool { return len(v.raw) > 0 && string(v.raw) != "null" }

func (v value) fail(cause string, args ...any) {
	const shownBytes = 400 // more than a fault keeps
	shown := strings.ToValidUTF8(string(v.raw[:min(len(v.raw), shownBytes)]), "")
	v.faults.add(v.place, strings.Join(strings.Fields(shown), " "), cause, args...)
}

func (v value) required() value {
	if !v.given() {
		v.fail("is required")
	}
	return v
}

// open returns a decoder just inside the value's bracket, or nil.
func (v value) open(bracket byte, kind string) *json.Decoder {
	if !v.given() {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	if token, err := decoder.Token(); err != nil || token != json.Delim(bracket) {
		v.fail("must be %s", kind)
		return nil
	}
	return decoder
}

func (v value) object(fields field.Table) *object {
	const maxMembers = 1000
	o := &object{value: v, fields: fields, members: map[string]json.RawMessage{}}
	decoder := v.open('{', "an object, in { }")
	for count := 0; decoder != nil && decoder.More(); count++ {
		token, err := decoder.Token()
		key, _ := token.(string)
		var raw json.RawMessage
		if err != nil || decoder.Decode(&raw) != nil || count == maxMembers {
			v.faults.add(v.place, "", "has more than %d fields", maxMembers)
			break
		}
		if _, seen := o.members[key]; seen {
			o.member(key, raw).fail("is given twice")
			continue
		}
		o.keys = append(o.keys, key)
		o.members[key] = raw
	}
	return o
}

// list stops at the limit, so that a huge list is refused without being read.
func (v value) list(limit int, noun string) []value {
	var items []value
	for decoder := v.open('[', "a list, in [ ]"); decoder != nil && decoder.More(); {
		item := value{faults: v.faults, place: v.place.Item(len(items))}
		if len(items) == limit || decoder.Decode(&item.raw) != nil {
			v.faults.tooMany(v.place, limit, noun)
			return nil
		}
		items = append(items, item)
	}
	return items
}

// objects yields the items of a field that is a List, and closes each once it is read.
func (v value) objects() iter.Seq[*object] {
	return func(yield func(*object) bool) {
		list := v.place.Field()
		for _, item := range v.list(list.Max(), list.Noun) {
			o := item.required().object(list.Parts)
			if !yield(o) {
				return
			}
			o.close()
		}
	}
}

func (o *object) has(f *field.Field) bool { return value{raw: o.members[f.Name]}.given() }

func (o *object) field(f *field.Field) value {
	return value{o.faults, o.place.At(f), o.members[f.Name]}
}

// member is field for a key that the object may not know.
func (o *object) member(key string, raw json.RawMessage) value {
	if f := o.fields.Named(key); f != nil {
		return value{o.faults, o.place.At(f), raw}
	}
	return value{o.faults, o.place.Key(key), raw}
}

// close reports every unknown field.
func (o *object) close() {
	for _, key := range o.keys {
		if o.fields.Named(key) == nil && len(o.faults.list) < maxFaults {
			o.member(key, o.members[key]).fail("unknown field%s", suggest(key, o.fields))
		}
	}
}
