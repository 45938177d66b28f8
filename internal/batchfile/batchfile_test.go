package batchfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/batchfile"
	"github.com/deckle/deckle/internal/sheet/reading"
)

func logOf(name string) reading.Log { return new(reading.Reading).Log(name) }

func TestWholeBatches(t *testing.T) {
	for name, data := range map[string]string{
		"batch.yaml": "id: Müller\nstock: [{width: 10}]\norders:\n  - {width: 3, min: 2}\n",
		"batch.json": "{\"id\": \"M\xfcller\", \"stock\": [{\"width\": \"10\"}], \"orders\": [{\"width\": 3, \"min\": 2}]}",
		"stdin":      "\uFEFF \n" + `{"id": "Müller", "stock": [{"width": 10}], "orders": [{"width": 3, "min": 2}]}`,
	} {
		batch, err := batchfile.Read([]byte(data), "", logOf(name))
		if !batchfile.IsBatch(name, []byte(data)) || err != nil || batch.ID != "Müller" || batch.Orders[0].Max != 2 {
			t.Errorf("%s: got %+v, %v", name, batch, err)
		}
	}
}

func TestYAML(t *testing.T) {
	const anchors = "stock:\n- &a {id: a, width: 1, max_pieces: 4}\n- &b {<<: *a, id: b, width: 2}\n"
	for text, want := range map[string]string{
		anchors + "- {<<: *b, id: c}":                         "c 2 4",
		anchors + "- {id: c, <<: [*a, *b]}":                   "c 1 4",
		anchors + "- {<<: {width: 3}, id: c}":                 "c 3 0",
		"stock:\n- &a {<<: *a, id: a, width: 1}":              "a 1 0",
		"stock:\n\u00a0\u00a0-\u00a0id:\u00a0a\n    width: 1": "a 1 0",
		"stock:\n- {id: a\u00a0b, width: 1}":                  "a\u00a0b 1 0",
		"stock:\n\t- width: 1":                                "line 2 is indented with a tab",
		anchors + "- {<<: *b, id: c, id: d}":                  "is given twice",
		anchors + "- {<<: 3, width: 1}":                       "unknown field",
	} {
		machine, err := batchfile.ReadMachine([]byte(text), logOf("machine.yaml"))
		got := fmt.Sprint(err)
		if err == nil {
			last := machine.Stock[len(machine.Stock)-1]
			got = fmt.Sprint(last.ID, " ", last.Width, " ", last.MaxPieces)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
