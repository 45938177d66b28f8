package web_test

import (
	"net/http"
	"testing"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

func TestTheListSaysWhyABatchWithASpelledOutIDWasRejected(t *testing.T) {
	rig := webtest.On(t, localtest.NATS(t), localtest.DatabaseIn(t, "LATIN1"), web.Config{})
	plant(t, rig, small("Łódź", ""), "", "")
	expect(t, rig.Send("GET", "/batches", ""), http.StatusOK, "the database cannot hold a value of this batch")
}
