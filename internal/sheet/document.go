package sheet

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/deckle/deckle/trim"
)

// document returns a file of JSON or YAML as JSON in UTF-8.
func (f Format) document(file File) ([]byte, error) {
	text, err := f.text(file.Data)
	if err != nil || kindOf(file) == jsonFile {
		return []byte(text), err
	}
	if len(text) > trim.MaxMessageBytes {
		return nil, fmt.Errorf("is over the limit of %d MiB for YAML; use JSON", trim.MaxMessageBytes>>20)
	}
	var root, next yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&root); errors.Is(err, io.EOF) {
		return nil, errors.New("is empty")
	} else if err != nil {
		return nil, fmt.Errorf("is not valid YAML: %s", trim.Fault{Cause: strings.TrimPrefix(err.Error(), "yaml: ")})
	}
	if err := decoder.Decode(&next); !errors.Is(err, io.EOF) && (err != nil || next.Content[0].Tag != "!!null") {
		return nil, errors.New("holds more than one YAML document")
	}
	var out converter
	err = out.node(root.Content[0], 0)
	return out.Bytes(), err
}

// converter writes YAML as JSON. Every scalar becomes text, which a batch may
// use for numbers too: so 007 and "no" stay ids, and 0.1 stays exact.
type converter struct{ bytes.Buffer }

func (c *converter) node(n *yaml.Node, depth int) error {
	const deepest = 30 // also ends an alias that contains itself
	if depth > deepest || c.Len() > trim.MaxFileBytes {
		return fmt.Errorf("line %d: the YAML is nested too deeply, or its aliases make it too large", n.Line)
	}
	switch {
	case n.Kind == yaml.AliasNode:
		return c.node(n.Alias, depth+1)
	case n.Kind == yaml.MappingNode:
		return c.members("{:,}", pairs(n), depth)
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

// pairs returns a mapping's keys and values, with those that "<<: *anchor" adds.
func pairs(mapping *yaml.Node) []*yaml.Node {
	var own, merged []*yaml.Node
	keys := map[string]bool{}
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		key, value := mapping.Content[i], mapping.Content[i+1]
		if key.Tag == "!!merge" && merged == nil && value.Alias != nil && value.Alias.Kind == yaml.MappingNode {
			merged = value.Alias.Content
			continue
		}
		own, keys[key.Value] = append(own, key, value), true
	}
	for i := 0; i+1 < len(merged); i += 2 {
		if !keys[merged[i].Value] {
			own = append(own, merged[i], merged[i+1])
		}
	}
	return own
}
