//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/solve/auto"
)

// variant is the default parameters with one field changed.
type variant struct {
	name  string
	field string // a path such as LNS.Use.Beam; empty for no change
	value string // in JSON
}

func withoutEachHeuristic() []variant {
	return []variant{
		{name: "No greedy", field: "LNS.Use.Greedy", value: "false"},
		{name: "No dive", field: "LNS.Use.Dive", value: "false"},
		{name: "No beam", field: "LNS.Use.Beam", value: "false"},
		{name: "No annealing", field: "LNS.Use.Anneal", value: "false"},
		{name: "No run lengths", field: "LNS.Use.Lengths", value: "false"},
	}
}

// parseVariant reads FIELD=VALUE.
func parseVariant(text string) (variant, error) {
	field, value, found := strings.Cut(text, "=")
	if !found || field == "" {
		return variant{}, fmt.Errorf("%q is not FIELD=VALUE", text)
	}
	v := variant{name: text, field: field, value: value}
	_, err := v.params()
	return v, err
}

// params decodes the change over the defaults, which keeps every field that it does not name.
func (v variant) params() (*auto.Params, error) {
	params := auto.DefaultParams()
	if v.field == "" {
		return params, nil
	}
	document := v.value
	for _, name := range slices.Backward(strings.Split(v.field, ".")) {
		document = "{" + strconv.Quote(name) + ":" + document + "}"
	}
	decoder := json.NewDecoder(strings.NewReader(document))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(params); err != nil {
		return nil, fmt.Errorf("setting %s: %w", v.field, err)
	}
	return params, nil
}
