package main

import (
	"encoding/json"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/docs"
)

// The tests of trim hold the file against the decoder.
func TestTheCommittedSchemaIsCurrent(t *testing.T) {
	if diff := cmp.Diff(docs.BatchSchema, schema()); diff != "" {
		t.Errorf("run: go generate ./docs\n%s", diff)
	}
}

// keywords is a JSON Schema, or a part of one.
type keywords = map[string]any

// A later field may be added, but each released definition and field keeps its name and its limits.
func TestTheSchemaKeepsWhatWasReleased(t *testing.T) {
	data, err := os.ReadFile("testdata/release-d991115.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	released := parse(t, data)
	current := parse(t, []byte(schema()))

	var compare func(path string, was, is any)
	compare = func(path string, was, is any) {
		if is == nil {
			t.Errorf("%s has gone", path)
			return
		}
		want := limitsOf(was.(keywords), released)
		got := limitsOf(is.(keywords), current)
		for _, list := range []string{"properties", "$defs"} {
			fields, _ := want[list].(keywords)
			kept, _ := got[list].(keywords)
			for name := range fields {
				compare(path+"/"+name, fields[name], kept[name])
			}
			delete(want, list)
			delete(got, list)
		}
		for _, part := range []string{"items", "additionalProperties"} {
			if inner, isSchema := want[part].(keywords); isSchema {
				compare(path+"/"+part, inner, got[part])
				delete(want, part)
				delete(got, part)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: -released +current\n%s", path, diff)
		}
	}
	compare("#", released, current)
}

func parse(t *testing.T, data []byte) (s keywords) {
	t.Helper()
	if err := json.Unmarshal(data, &s); err != nil {
		t.Fatal(err)
	}
	return s
}

// limitsOf spells the limits of a schema in one way, without references and comments.
func limitsOf(s, root keywords) keywords {
	limits := keywords{}
	if reference, has := s["$ref"].(string); has {
		definition := root["$defs"].(keywords)[strings.TrimPrefix(reference, "#/$defs/")]
		limits = limitsOf(definition.(keywords), root)
	}
	maps.Copy(limits, s)
	all, _ := s["allOf"].([]any)
	for _, each := range all {
		maps.Copy(limits, each.(keywords))
	}
	if _, has := limits["exclusiveMinimum"]; has && limits["minimum"] == 0.0 {
		delete(limits, "minimum")
	}
	if limits["minProperties"] == 1.0 && limits["maxProperties"] == 1.0 { // the manual plan
		limits["oneOf"] = []any{keywords{"required": []any{"patterns"}}, keywords{"required": []any{"trim_percent"}}}
		delete(limits, "minProperties")
		delete(limits, "maxProperties")
	}
	for _, name := range []string{"$ref", "allOf", "description", "$comment"} {
		delete(limits, name)
	}
	return limits
}
