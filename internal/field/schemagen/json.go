package main

import (
	"encoding/json"
	"strings"
)

// object is a JSON object that keeps its members in order, which a map does not.
type object []member

// member has its value as JSON text.
type member struct{ name, value string }

// add appends a member whose value is text, a number or a list of texts.
func add[T string | int | bool | []string](o *object, name string, value T) {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err) // each of these types has a JSON form
	}
	o.addJSON(name, string(text))
}

func (o *object) addJSON(name, value string) { *o = append(*o, member{name, value}) }

// line writes the object on one line.
func (o object) line() string { return "{" + strings.Join(o.members(), ", ") + "}" }

// block writes each member on a line of its own.
func (o object) block() string {
	body := "\n" + strings.Join(o.members(), ",\n")
	return "{" + strings.ReplaceAll(body, "\n", "\n  ") + "\n}"
}

func (o object) members() []string {
	members := make([]string, len(o))
	for i, m := range o {
		members[i] = `"` + m.name + `": ` + m.value
	}
	return members
}
