package web_test

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/floor"
	"github.com/deckle/deckle/internal/web/planner"
	"github.com/deckle/deckle/internal/web/webtest"
)

var (
	linkTarget = regexp.MustCompile(`<a [^>]*href="(/[^"]*)"`)
	postTarget = regexp.MustCompile(`(?:method="post"[^>]* action|formaction)="(/[^"]*)"`)
)

func targetsOn(t *testing.T, page string, target *regexp.Regexp) (addresses []*url.URL) {
	t.Helper()
	for _, match := range target.FindAllStringSubmatch(page, -1) {
		address, err := url.Parse(html.UnescapeString(match[1]))
		webtest.Must(t, err)
		address.Fragment = ""
		addresses = append(addresses, address)
	}
	return addresses
}

// crawl follows one link to each path that can be reached from start, and returns the pages by path. Every link must work.
func crawl(t *testing.T, rig *webtest.Rig, token, start string, follows func(*url.URL) bool) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for todo := []string{start}; len(todo) > 0; todo = todo[1:] {
		path, _, _ := strings.Cut(todo[0], "?")
		if _, seen := pages[path]; seen {
			continue
		}
		reply := rig.Send("GET", todo[0], "", webtest.As(token)...)
		switch reply.Status {
		case http.StatusOK:
		case http.StatusSeeOther:
			todo = append(todo, reply.Header.Get("Location"))
		default:
			t.Fatalf("%s is offered, and gives %d: %s", todo[0], reply.Status, reply.Body)
		}
		pages[path] = reply.Body
		for _, link := range targetsOn(t, reply.Body, linkTarget) {
			if follows(link) {
				todo = append(todo, link.String())
			}
		}
	}
	return pages
}

func TestEveryLinkWithAnIDLeadsToThatBatch(t *testing.T) {
	rig := webtest.Start(t, planner.Mount, floor.Mount)
	hasID := func(link *url.URL) bool { return link.Query().Has("id") }
	for _, id := range oddIDs {
		plant(t, rig, small(id, ""), "", "")
		for start, end := range map[string]string{"/batch": "/batch/sheet", "/floor": "/floor/labels"} {
			pages := crawl(t, rig, webtest.Token, web.Address(start, "id", id), hasID)
			if pages[end] == "" {
				t.Errorf("%s of %q does not lead to %s", start, id, end)
			}
			for path, page := range pages {
				for _, target := range slices.Concat(targetsOn(t, page, linkTarget), targetsOn(t, page, postTarget)) {
					if hasID(target) && target.Query().Get("id") != id {
						t.Errorf("%s of %q leads to %s", path, id, target)
					}
				}
			}
		}
	}
}

func TestEachRoleIsOfferedOnlyWhatItMayUse(t *testing.T) {
	rig := webtest.Start(t, planner.Mount, floor.Mount)
	const priced = `{"id": "a", "currency": "XTS", "stock": [{"width": 100, "cost": 777}], "orders": [{"width": 30, "min": 6, "price": 888}]}`
	money := regexp.MustCompile(`XTS|\b(777|888|1,?554|5,?328|3,?774)\b`) // with the plan's cost, revenue and profit
	plant(t, rig, priced, "", "")
	for _, role := range people.Roles {
		token := rig.AddPerson(string(role), role)
		pages := crawl(t, rig, token, "/", func(*url.URL) bool { return true })
		if pages["/floor/labels"] == "" {
			t.Errorf("the %s cannot reach the labels", role)
		}
		seesMoney := false
		for path, page := range pages {
			seesMoney = seesMoney || money.MatchString(page)
			for _, target := range targetsOn(t, page, postTarget) {
				if rig.Send("POST", target.Path, "", webtest.As(token)...).Status == http.StatusForbidden {
					t.Errorf("%s offers the %s a button for %s", path, role, target)
				}
			}
		}
		if seesMoney != (role != people.Operator) {
			t.Errorf("whether the %s sees money: %t", role, seesMoney)
		}
	}
}
