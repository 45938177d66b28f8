package floor_test

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/web/webtest"
)

// doubleTap presses a button twice at once, and then once more just as the answer has put another in its place.
func doubleTap(b *webtest.Browser, id string) {
	rested(b)
	webtest.Eval[bool](b, `new Promise(resolve => {
		const press = () => document.getElementById('`+id+`').click();
		new MutationObserver((_, observer) => {
			observer.disconnect();
			press();
			resolve(true);
		}).observe(document.getElementById('screen'), {childList: true});
		press();
		press();
	})`)
	rested(b)
}

func look(b *webtest.Browser, name string) {
	rested(b)
	b.Look(name)
}

func TestTheOperatorsScreen(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("monday", 1, monday(""))
	b := m.tablet()
	b.See("Work on the floor", "12 raw rolls to cut")
	m.plan("foil", 1, `{"id": "foil", "labels": {"machine": "Foil slitter"},
		"stock": [{"width": 1000}], "orders": [{"width": 95, "min": 30}]}`)
	b.See("Foil slitter")
	b.Look("jobs")
	b.Press("Winder 2")
	b.Until(`location.search.includes('Winder')`)
	b.Until(`!document.body.innerText.includes('3 raw rolls')`)
	b.Press("monday")
	b.See("8 rolls to cut", "The knives stay", "Box plant")
	look(b, "screen")
	b.Do(chromedp.EmulateViewport(1024, 768))
	b.Until(`document.querySelector('.next').getBoundingClientRect().bottom <= innerHeight`)

	doubleTap(b, "one")
	b.Until(`document.activeElement === document.body`)
	b.See("7 rolls to cut", "Recorded: 1 raw roll", "night-shift")
	doubleTap(b, "all")
	b.See("8 of 12", "Move ")
	m.expectMade("monday", map[string]int{"A": 16})
	look(b, "screen-change-knives")
	tap(b, "Take it back", "Taken back: 7 raw rolls", "7 rolls to cut")

	rested(b)
	choose(b, "4 × 490")
	tap(b, "1 roll is cut", "2 of 12")
	expectNext(b, "4 × 490")
	_, err := m.Dispatch.Store.RecordCut(t.Context(), cuts.Tick{BatchID: "monday", By: "winder-2", Pattern: 1, Rolls: 2})
	webtest.Must(t, err)
	b.See("4 of 12", "5 rolls to cut", "winder-2")
	look(b, "screen-under-way")

	m.plan("monday", 2, monday(rush))
	b.See("The plan has changed", "You were at 2 × 900 (A)")
	b.Do(chromedp.Reload())
	b.See("The plan has changed")
	b.Until(`!document.getElementById('one')`)
	look(b, "screen-new-plan")
	tap(b, "1 roll of the old set is cut", "This plan lacks 1 raw roll")
	tap(b, "Work to the new plan")
	b.Until(`document.getElementById('one')`)
	m.expectMade("monday", map[string]int{"A": 8, "C": 4})
	look(b, "screen-lacking")
	tap(b, "Take it back", "Taken back: 1 raw roll")
	if strings.Contains(b.Text(), "lacks") {
		t.Error("the warning outlasts the roll that caused it")
	}

	_, err = m.Dispatch.Withdraw(t.Context(), "monday")
	webtest.Must(t, err)
	b.See("Do not cut: no plan is in force")
	look(b, "screen-withdrawn")

	b.Open("/floor/machine?id=foil")
	look(b, "screen-many-knives")
	for _, page := range []string{"sheet", "labels"} {
		b.Open("/floor/" + page + "?id=foil")
		b.Look(page)
	}
}

// choose makes the set with these lanes the next.
func choose(b *webtest.Browser, lanes string) {
	rested(b)
	b.Until(`[...document.querySelectorAll('.sets:not(.done) li')].some(
		set => set.innerText.includes('` + lanes + `') && !set.querySelector('a').click())`)
	expectNext(b, lanes)
}

func expectNext(b *webtest.Browser, lanes string) {
	b.Until(`document.querySelector('.lanes').innerText.includes('` + lanes + `')`)
}

func TestTheScreenSaysWhenItHasLostTheServer(t *testing.T) {
	m := newMill(t)
	m.StartWorker()
	m.plan("monday", 1, monday(""))
	server, err := url.Parse(m.URL)
	webtest.Must(t, err)
	proxy := httputil.NewSingleHostReverseProxy(server)
	var isDown atomic.Bool
	network := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case isDown.Load():
			panic(http.ErrAbortHandler)
		case r.Method == http.MethodPost: // the tap arrives, and its answer does not
			isDown.Store(true)
			proxy.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(network.Close)
	b := m.tablet()
	b.Do(chromedp.Navigate(network.URL + mondaysScreen))
	tap(b, "1 roll is cut", "No connection to the server", "Your last tap may not have arrived")
	b.Until(`document.getElementById('one').disabled`)
	b.Look("screen-lost")
	isDown.Store(false)
	b.See("7 rolls to cut")
	b.Until(`!document.getElementById('one').disabled && !document.body.innerText.includes('No connection')`)
	m.expectMade("monday", map[string]int{"A": 2})
}
