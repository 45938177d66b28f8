package floor

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
)

// tap is the form behind a button. It names its rolls by revision and position, which never
// change their meaning, so it records what the button said however old the screen is.
type tap struct {
	Action string // the route, with the screen's place
	Key    string

	Revision, Pattern, Rolls int
}

// newTap makes a key that is the same on every screen until the pattern's next entry. So
// a second tap, a repeated request, and the same tap on another tablet all count once.
func newTap(at place, action string, record cuts.Record, revision, pattern, rolls int) *tap {
	entries := 0
	for _, entry := range record {
		if entry.Revision == revision && entry.Position == pattern {
			entries++
		}
	}
	return &tap{
		Action:   at.under("/floor/" + action),
		Key:      fmt.Sprintf("screen/%s/%d/%d/%d", action, revision, pattern, entries),
		Revision: revision,
		Pattern:  pattern,
		Rolls:    rolls,
	}
}

func (f floor) recordCut(w http.ResponseWriter, r *http.Request) error { return f.record(w, r, false) }

func (f floor) takeBack(w http.ResponseWriter, r *http.Request) error { return f.record(w, r, true) }

func (f floor) record(w http.ResponseWriter, r *http.Request, undo bool) error {
	at, err := readPlace(r)
	if err != nil {
		return err
	}
	tick, err := readTick(r)
	if err != nil {
		return err
	}
	tick.BatchID = at.BatchID
	tick.Undo = undo
	receipt, err := f.store.RecordCut(r.Context(), tick)
	if err != nil {
		return explain(err)
	}
	at.Chosen = false // the set that is being cut is the next in any case
	address := at.address()
	if receipt.Repeated {
		address = at.under("/floor/machine", "repeated", "yes")
	}
	http.Redirect(w, r, address, http.StatusSeeOther)
	return nil
}

// readTick leaves nothing to a default, which could stand for other rolls than the button did.
func readTick(r *http.Request) (cuts.Tick, error) {
	form := numbers{request: r}
	tick := cuts.Tick{
		Key:      r.FormValue("key"),
		By:       people.From(r.Context()).Name,
		Revision: form.get("plan"),
		Pattern:  form.get("position"),
		Rolls:    form.get("rolls"),
	}
	if form.err == nil && (tick.Key == "" || tick.Revision == 0 || tick.Pattern == 0 || tick.Rolls == 0) {
		return tick, web.Refuse(http.StatusBadRequest, "This form does not say which rolls it means. Load the screen again.")
	}
	return tick, form.err
}

// explain does not repeat the pattern's position, as the screen numbers each machine's patterns from 1.
func explain(err error) error {
	refusal, isRefusal := errors.AsType[message.Message](err)
	switch {
	case !isRefusal:
		return err
	case refusal.Kind() == cuts.TooMany:
		return web.Refuse(http.StatusConflict, "Nothing was recorded: that does not fit the count. Check it, and tap again.")
	}
	return web.Refuse(http.StatusBadRequest, "Nothing was recorded: %s.", refusal.In(message.Plain))
}
