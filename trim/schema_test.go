package trim_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/deckle/deckle/trim"
)

func schema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	compiled, err := compiler.Compile("../docs/batch.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func parse(t *testing.T, text string) any {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return document
}

func decodeDocument(t *testing.T, document any) error {
	t.Helper()
	data, err := json.Marshal(document)
	if err != nil {
		t.Fatal(err)
	}
	_, err = trim.Decode(data)
	return err
}

// eachObject visits every object of a batch that has fixed fields, with its schema.
func eachObject(value any, s *jsonschema.Schema, visit func(map[string]any, *jsonschema.Schema)) {
	for s.Ref != nil {
		s = s.Ref
	}
	switch value := value.(type) {
	case []any:
		if s.Items2020 != nil {
			eachObject(value[0], s.Items2020, visit)
		}
	case map[string]any:
		if s.Properties != nil {
			visit(value, s)
			for name, member := range maps.Clone(value) {
				eachObject(member, s.Properties[name], visit)
			}
		}
	}
}

func eachObjectOfEveryField(t *testing.T, visit func(document any, object map[string]any, s *jsonschema.Schema)) {
	t.Helper()
	for _, text := range []string{everyField, shift} {
		document := parse(t, text)
		eachObject(document, schema(t), func(object map[string]any, s *jsonschema.Schema) { visit(document, object, s) })
	}
}

func TestExamplesFitTheSchema(t *testing.T) {
	paths, _ := filepath.Glob("../examples/*.json")
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	batches := []string{everyField, shift}
	s := schema(t)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		batches = append(batches, string(data))
	}
	for _, text := range batches {
		for _, form := range []string{text, string(decode(t, text).Canonical())} {
			if err := s.Validate(parse(t, form)); err != nil {
				t.Errorf("%.60s: %v", form, err)
			}
		}
	}
}

// The decoder lists the fields that it knows when it meets one like none of them.
func TestSchemaAndManualHaveTheDecodersFields(t *testing.T) {
	manual, err := os.ReadFile("../docs/batch.md")
	if err != nil {
		t.Fatal(err)
	}
	eachObjectOfEveryField(t, func(document any, object map[string]any, s *jsonschema.Schema) {
		object["zzzzzzzz"] = true
		err := decodeDocument(t, document)
		delete(object, "zzzzzzzz")
		_, list, _ := strings.Cut(err.Error(), "the fields here are ")
		known := slices.Sorted(strings.SplitSeq(list, ", "))
		if diff := cmp.Diff(known, slices.Sorted(maps.Keys(s.Properties))); diff != "" {
			t.Errorf("%s: -decoder +schema\n%s", s.Location, diff)
		}
		for _, name := range known {
			if !regexp.MustCompile("[`.\"]" + regexp.QuoteMeta(name) + "[`.\"]").Match(manual) {
				t.Errorf("batch.md does not mention %s", name)
			}
		}
	})
}

// Each field in turn is dropped or set to a number at the edge of some limit. The
// schema must refuse what the decoder does, unless the fault relates two fields.
func TestSchemaAndDecoderAgreeOnValues(t *testing.T) {
	relation := regexp.MustCompile(`must not be (above|below)|leaves nothing|needs "|whole rolls|` +
		`million pieces|10,000,000 pieces|\bstock\[0\] \(|locked|names (stock|machine)`)
	whole := schema(t)
	eachObjectOfEveryField(t, func(document any, object map[string]any, s *jsonschema.Schema) {
		for name, kept := range maps.Clone(object) {
			tries := []json.Number{"absent"}
			if _, numeric := kept.(json.Number); numeric {
				tries = append(tries, "-1", "0", "0.5", "1", "2", "101", "1000001", "1000000001", "1000000000001")
			}
			for _, try := range tries {
				object[name] = try
				if try == "absent" {
					delete(object, name)
				}
				byDecoder := decodeDocument(t, document)
				bySchema := whole.Validate(document)
				if (byDecoder == nil) != (bySchema == nil) && (byDecoder == nil || !relation.MatchString(byDecoder.Error())) {
					t.Errorf("%s, %s = %s: the decoder says %v, the schema %v", s.Location, name, try, byDecoder, bySchema)
				}
			}
			object[name] = kept
		}
	})
}
