package batchfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/deckle/deckle/trim"
)

// pastedSpace finds the spaces that a page or a word processor leaves where YAML
// needs plain ones: in an indent, and after a colon, a dash or a comma.
var pastedSpace = regexp.MustCompile(`(?m)(?:^|[:,{\[-])[\p{Zs}\x{200B}]+|[\p{Zs}\x{200B}]+(?:$|#)`)

var indentedByTab = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)

// yamlToJSON lets YAML be decoded, and its faults be named, exactly as JSON is.
func yamlToJSON(text string) ([]byte, error) {
	if len(text) > trim.MaxMessageBytes {
		return nil, fmt.Errorf("is over the limit of %d MiB for YAML; use JSON", trim.MaxMessageBytes>>20)
	}
	text = pastedSpace.ReplaceAllStringFunc(text, func(run string) string {
		return strings.Map(func(r rune) rune {
			if r == '\u200B' {
				return -1
			} else if r > unicode.MaxASCII {
				return ' '
			}
			return r
		}, run)
	})
	var root, next yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&root); err != nil {
		return nil, syntaxFault(text, err)
	}
	if err := decoder.Decode(&next); !errors.Is(err, io.EOF) && (err != nil || next.Content[0].Tag != "!!null") {
		return nil, errors.New("holds more than one YAML document")
	}
	var out converter
	err := out.node(root.Content[0], 0)
	return out.Bytes(), err
}

func syntaxFault(text string, err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("is empty")
	}
	if tab := indentedByTab.FindStringIndex(text); tab != nil {
		line := strings.Count(text[:tab[0]], "\n") + 1
		return fmt.Errorf("is not valid YAML: line %d is indented with a tab; use spaces", line)
	}
	cause := strings.TrimPrefix(err.Error(), "yaml: ") //nolint:gocritic // the parser gives only text, after its own name
	return fmt.Errorf("is not valid YAML: %s", printable(cause))
}

// deepest is more than a batch nests. It also ends an alias that contains itself.
const deepest = 30

// converter writes YAML as JSON. Every scalar becomes text, which a batch may
// use for numbers too: so 007 and "no" stay ids, and 0.1 stays exact.
type converter struct{ bytes.Buffer }

func (c *converter) node(n *yaml.Node, depth int) error {
	if depth > deepest || c.Len() > trim.MaxFileBytes {
		return fmt.Errorf("line %d: the YAML is nested too deeply, or its aliases make it too large", n.Line)
	}
	switch {
	case n.Kind == yaml.AliasNode:
		return c.node(n.Alias, depth+1)
	case n.Kind == yaml.MappingNode:
		return c.members("{:,}", pairs(n, map[string]bool{}, map[*yaml.Node]bool{}), depth)
	case n.Kind == yaml.SequenceNode:
		return c.members("[,,]", n.Content, depth)
	case n.Tag == "!!null":
		c.WriteString("null")
		return nil
	}
	text, err := json.Marshal(n.Value)
	c.Write(text)
	return err
}

// members takes its punctuation as: opening, after even members, after odd ones, closing.
func (c *converter) members(punctuation string, nodes []*yaml.Node, depth int) error {
	c.WriteByte(punctuation[0])
	for i, n := range nodes {
		if i > 0 {
			c.WriteByte(punctuation[2-i%2])
		}
		if punctuation[0] == '{' && i%2 == 0 && (n.Kind != yaml.ScalarNode || n.Tag == "!!null") {
			return fmt.Errorf("line %d: a field's name must be text", n.Line)
		}
		if err := c.node(n, depth+1); err != nil {
			return err
		}
	}
	c.WriteByte(punctuation[3])
	return nil
}

// pairs returns a mapping's keys and values, with those that "<<: *anchor" or a
// list of anchors adds, and those that they take in turn. A key that is taken
// already outranks a merged one.
func pairs(mapping *yaml.Node, taken map[string]bool, visited map[*yaml.Node]bool) (all []*yaml.Node) {
	visited[mapping] = true
	var merges []*yaml.Node
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		key := mapping.Content[i]
		value := mapping.Content[i+1]
		sources := []*yaml.Node{value}
		if value.Kind == yaml.SequenceNode {
			sources = value.Content
		}
		if key.Tag == "!!merge" && !slices.ContainsFunc(sources, func(n *yaml.Node) bool { return resolved(n).Kind != yaml.MappingNode }) {
			merges = append(merges, sources...)
		} else if !taken[key.Value] {
			all = append(all, key, value)
		}
	}
	for i := 0; i < len(all); i += 2 { // only now, so that a key given twice is still refused
		taken[all[i].Value] = true
	}
	for _, source := range merges {
		source = resolved(source)
		if !visited[source] {
			all = append(all, pairs(source, taken, visited)...)
		}
	}
	return all
}

func resolved(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}
