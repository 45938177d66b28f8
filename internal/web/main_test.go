package web_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func TestMain(m *testing.M) { webtest.Main(m) }

// hostile would run as a script, break a URL or end an SQL string if it were taken for anything but text.
const hostile = `<img src=x onerror="document.title='run'">/../?a=b&c#'; --`

// small returns a batch that is solved at once. extra is more of its fields.
func small(id, extra string) string {
	name, _ := json.Marshal(id)
	return fmt.Sprintf(`{"id": %s, %s "stock": [{"width": 100}], "orders": [{"width": 30, "min": 6}]}`, name, extra)
}

func expect(t testing.TB, reply webtest.Reply, status int, texts ...string) webtest.Reply {
	t.Helper()
	if reply.Status != status || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(reply.Body, text) }) {
		t.Fatalf("want %d with %q, got %d:\n%.2000s", status, texts, reply.Status, reply.Body)
	}
	return reply
}

// plant stores a result as a worker would. An empty status gives a plan for a small batch.
func plant(t testing.TB, rig *webtest.Rig, text string, status trim.Status, reason string) {
	t.Helper()
	batch, err := trim.Decode([]byte(text))
	webtest.Must(t, err)
	plan := &trim.Plan{BatchID: batch.ID, Method: batch.Method, Status: status, Reason: reason}
	if status == "" {
		pieces := []trim.Piece{{Order: "1", Width: batch.Orders[0].Width, Count: 3}}
		plan, err = trim.Price(batch, []trim.Pattern{{Stock: "1", Rolls: 2, Pieces: pieces}})
		webtest.Must(t, err)
	}
	sent := store.Message{BatchID: batch.ID, Batch: batch, Data: []byte(text), Published: time.Now()}
	claim, err := rig.Dispatch.Store.Claim(t.Context(), sent)
	webtest.Must(t, err)
	_, err = rig.Dispatch.Store.Save(t.Context(), claim, plan, store.Versions{})
	webtest.Must(t, err)
}
