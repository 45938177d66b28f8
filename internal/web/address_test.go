package web_test

import (
	"encoding/json"
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/planner"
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
		expect(t, rig.Send("DELETE", "/api/batches/"+escaped, ""), 204)
		expect(t, rig.Send("GET", place, ""), 410)
	}
}

var linkWithID = regexp.MustCompile(`href="(/[^"]*[?;]id=[^"]*)"`)

func TestEveryLinkWithAnIDLeadsToThatBatch(t *testing.T) {
	rig := webtest.Start(t, planner.Mount)
	for _, id := range oddIDs {
		plant(t, rig, small(id, ""), "", "")
		seen := map[string]bool{web.BatchURL(id): true}
		for todo := []string{web.BatchURL(id)}; len(todo) > 0; todo = todo[1:] {
			for _, match := range linkWithID.FindAllStringSubmatch(expect(t, rig.Send("GET", todo[0], ""), 200).Body, -1) {
				link, err := url.Parse(html.UnescapeString(match[1]))
				webtest.Must(t, err)
				if got := link.Query().Get("id"); got != id {
					t.Fatalf("%s links to the batch %q, by %s", todo[0], got, link)
				}
				link.Fragment = ""
				if !seen[link.Path] {
					seen[link.Path] = true
					todo = append(todo, link.String())
				}
			}
		}
		if !seen["/batch/sheet"] {
			t.Errorf("the page of %q leads only to %v", id, seen)
		}
	}
}
