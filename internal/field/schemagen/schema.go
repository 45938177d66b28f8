package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/field"
)

// generator gathers the definitions that the schema refers to: the basic values,
// each slitter rule, as a batch and a machine both have it, and the item of each list.
// The OpenAPI document has each as a component, so a definition keeps its name for good.
type generator struct{ definitions object }

// basic is a definition that the fields of some types share. They may add to its limits.
type basic struct {
	name     string
	types    []field.Type // it has the limits of the first
	positive bool
}

var basics = []basic{
	{name: "text", types: []field.Type{field.Text}},
	{name: "width", types: []field.Type{field.Width}},
	{name: "amount", types: []field.Type{field.Money, field.Grammage}},
	{name: "count", types: []field.Type{field.Count, field.Limit}},
	{name: "minutes", types: []field.Type{field.Minutes}},
	{name: "time", types: []field.Type{field.Time}},
	{name: "size", types: []field.Type{field.Metres, field.Kilograms}, positive: true},
	{name: "ids", types: []field.Type{field.IDs}},
}

func (b basic) suits(f *field.Field) bool {
	hasOwnLimit := f.Most != 0
	return slices.Contains(b.types, f.Type) && !hasOwnLimit && (f.Positive || !b.positive)
}

// lengthLeftToDecoder lists the fields whose own greatest length the schema does not
// state. It was released so, and must not refuse a document that it once accepted.
var lengthLeftToDecoder = field.Table{field.BatchID, field.OrderMachines, field.Pieces}

func schema() string {
	var g generator
	var root object
	add(&root, "$schema", "https://json-schema.org/draft/2020-12/schema")
	add(&root, "$comment", "Generated from internal/field by: go generate ./docs")
	add(&root, "title", "Deckle batch")
	add(&root, "description", "Orders to slit from raw rolls. Deckle also reads numbers in quotes and null for an absent field, "+
		"and checks what relates one field to another.")
	root = append(root, g.objectOf(field.Batch)...)
	root.addJSON("$defs", g.definitions.block())
	return root.block() + "\n"
}

// define returns a reference to a definition, which it adds if it is new.
func (g *generator) define(name, definition string) (reference object) {
	if !slices.ContainsFunc(g.definitions, func(m member) bool { return m.name == name }) {
		g.definitions.addJSON(name, definition)
	}
	add(&reference, "$ref", "#/$defs/"+name)
	return reference
}

func (g *generator) objectOf(fields field.Table) object {
	var properties object
	var required, exclusive []string
	for _, f := range fields {
		property := g.property(f)
		if slices.Contains(field.Rules, f) {
			property = g.define(f.Name, property).line()
		}
		properties.addJSON(f.Name, property)

		hasStandIn := slices.ContainsFunc(fields, func(other *field.Field) bool { return other.InsteadOf == f })
		if f.Required && !hasStandIn {
			required = append(required, f.Name)
		}
		if f.InsteadOf != nil {
			exclusive = append(exclusive, notBoth(f.InsteadOf, f))
		}
	}
	var o object
	add(&o, "type", "object")
	if required != nil {
		add(&o, "required", required)
	}
	if exclusive != nil {
		o.addJSON("allOf", "["+strings.Join(exclusive, ", ")+"]")
	}
	add(&o, "additionalProperties", false)
	o.addJSON("properties", properties.block())
	return o
}

func notBoth(f, standIn *field.Field) string {
	if f.Required {
		return fmt.Sprintf(`{"oneOf": [{"required": [%q]}, {"required": [%q]}]}`, f.Name, standIn.Name)
	}
	return fmt.Sprintf(`{"not": {"required": [%q, %q]}}`, f.Name, standIn.Name)
}

func (g *generator) property(f *field.Field) string {
	o := g.valueOf(f)
	if f.About != "" {
		add(&o, "description", f.About)
	}
	if f.Type == field.Object {
		return o.block()
	}
	return o.line()
}

// valueOf describes a field's value, by a basic definition if one suits it.
func (g *generator) valueOf(f *field.Field) object {
	own := g.inFull(f)
	if slices.Contains(lengthLeftToDecoder, f) {
		own = slices.DeleteFunc(own, func(m member) bool { return m.name == "maxLength" || m.name == "maxItems" })
	}
	for _, b := range basics {
		if b.suits(f) {
			shared := g.inFull(&field.Field{Type: b.types[0], Positive: b.positive})
			further := slices.DeleteFunc(own, func(m member) bool { return slices.Contains(shared, m) })
			return append(g.define(b.name, shared.line()), further...)
		}
	}
	return own
}

func (g *generator) inFull(f *field.Field) (o object) {
	anyText := &field.Field{Type: field.Text}
	switch f.Type {
	case field.Text:
		add(&o, "type", "string")
		add(&o, "maxLength", f.Max())
	case field.Choice:
		add(&o, "enum", f.Choices)
		add(&o, "default", f.Choices[0])
	case field.Day:
		add(&o, "type", "string")
		add(&o, "format", "date")
	case field.Time:
		add(&o, "type", "string")
		add(&o, "format", "date-time")
	case field.Flag:
		add(&o, "type", "boolean")
	case field.Count, field.Limit:
		return number("integer", f)
	case field.Width, field.Money, field.Metres, field.Kilograms, field.Grammage, field.Minutes, field.Percent, field.Share, field.Seconds:
		return number("number", f)
	case field.Widths:
		return array(f, g.valueOf(field.OrderWidth).line())
	case field.IDs:
		return array(f, g.valueOf(anyText).line())
	case field.List:
		return array(f, g.define(f.Noun, g.objectOf(f.Parts).block()).line())
	case field.Labels:
		add(&o, "type", "object")
		add(&o, "maxProperties", f.Max())
		o.addJSON("additionalProperties", g.valueOf(anyText).line())
	case field.Object:
		return g.objectOf(f.Parts)
	case field.Ignored:
		if f == field.Schema { // which editors read
			add(&o, "type", "string")
		}
	}
	return o
}

func number(kind string, f *field.Field) (o object) {
	add(&o, "type", kind)
	switch {
	case f.Type == field.Limit:
		add(&o, "minimum", 1)
	case f.Positive:
		add(&o, "exclusiveMinimum", 0)
	default:
		add(&o, "minimum", 0)
	}
	if f.Max() != field.Unlimited {
		add(&o, "maximum", f.Max())
	}
	return o
}

func array(f *field.Field, items string) (o object) {
	add(&o, "type", "array")
	if f.Type != field.List || f.Positive {
		add(&o, "minItems", 1)
	}
	add(&o, "maxItems", f.Max())
	o.addJSON("items", items)
	return o
}
