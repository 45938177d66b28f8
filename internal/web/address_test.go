package web_test

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web/webtest"
)

// oddIDs mean something else in a path or a query, unless they are treated with care.
var oddIDs = []string{"/", ".", "..", "...", ",", ",..", "//", "a/../b", "./", "a/cuts", `\`, "%2F", "a+b c", "?id=a&b#c"}

func jsonID(id string) string {
	text, _ := json.Marshal(id)
	return `"batch_id":` + strings.ReplaceAll(string(text), `\u0026`, "&")
}

func TestEveryIDIsReadBackThroughTheInterface(t *testing.T) {
	rig := webtest.Start(t)
	b := rig.Browser(webtest.Token) // it resolves a path as most clients do
	b.Open("/signin")
	for _, id := range oddIDs {
		place := expect(t, rig.Send("POST", "/api/batches", small(id, "")), 202).Header.Get("Location")
		if got := webtest.Eval[string](b, "fetch('"+place+"').then(r => r.json()).then(e => e.batch_id)"); got != id {
			t.Errorf("%s gives the batch %q, want %q", place, got, id)
		}
		escaped := url.PathEscape(id)
		for _, address := range []string{escaped, strings.ReplaceAll(escaped, ".", "%2e")} {
			expect(t, rig.Send("GET", "/api/batches/"+address, ""), 202, jsonID(id))
		}
		expect(t, rig.Send("GET", "/api/batches/"+escaped+"?revision=7", ""), 404, "revision 7")
		plant(t, rig, small(id, ""), "", "")
		expect(t, rig.Send("POST", place+"/cuts", `{"pattern": 1, "rolls": 1}`, "Content-Type", "application/json"), 201)
		expect(t, rig.Send("GET", "/api/batches/"+escaped+"/cuts", ""), 200, `"left":1`)
		expect(t, rig.Send("DELETE", "/api/batches/"+escaped, ""), 204)
		expect(t, rig.Send("GET", place, ""), 410)
	}
}
