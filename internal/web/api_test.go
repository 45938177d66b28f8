package web_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

// described is a client that holds every answer to the OpenAPI description.
type described struct {
	t       *testing.T
	rig     *webtest.Rig
	schemas *jsonschema.Compiler
	Paths   map[string]map[string]struct {
		Parameters []struct{ Name string }
		Responses  map[string]json.RawMessage
	}
	seen map[string]bool
}

func newDescribed(t *testing.T, rig *webtest.Rig) *described {
	t.Helper()
	d := &described{t: t, rig: rig, schemas: jsonschema.NewCompiler(), seen: map[string]bool{}}
	text := expect(t, rig.Send("GET", "/api/openapi.json", ""), 200, `"openapi":"3.1`).Body
	webtest.Must(t, json.Unmarshal([]byte(text), d))
	// Clients must allow for more fields, but today none may be left undescribed.
	strict := strings.ReplaceAll(text, `"additionalProperties":true`, `"additionalProperties":false`)
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(strict))
	webtest.Must(t, err)
	webtest.Must(t, d.schemas.AddResource("urn:api", document))
	return d
}

func (d *described) validate(body string, pointer ...string) {
	d.t.Helper()
	location := "urn:api#/paths"
	for _, step := range pointer {
		location += "/" + url.PathEscape(strings.ReplaceAll(step, "/", "~1"))
	}
	schema, err := d.schemas.Compile(location + "/schema")
	webtest.Must(d.t, err)
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(body))
	webtest.Must(d.t, err)
	webtest.Must(d.t, schema.Validate(value))
}

func (d *described) call(method, address, body string, status int, text string, headers ...string) webtest.Reply {
	d.t.Helper()
	reply := expect(d.t, d.rig.Send(method, address, body, append([]string{"Content-Type", "application/json"}, headers...)...), status, text)
	path, query, _ := strings.Cut(address, "?")
	if strings.HasSuffix(path, "/cuts") {
		path = "/api/batches/{id}/cuts"
	} else if path != "/api/batches" {
		path = "/api/batches/{id}"
	}
	method = strings.ToLower(method)
	code := strconv.Itoa(status)
	operation := d.Paths[path][method]
	if operation.Responses[code] == nil {
		d.t.Fatalf("%s %s: status %s is not described", method, path, code)
	}
	parameters, _ := url.ParseQuery(query)
	for name := range parameters {
		if !slices.Contains(operation.Parameters, struct{ Name string }{name}) {
			d.t.Errorf("%s %s: parameter %s is not described", method, path, name)
		}
	}
	if reply.Body != "" {
		d.validate(reply.Body, path, method, "responses", code, "content", reply.Header.Get("Content-Type"))
	}
	if body != "" && status < 300 {
		d.validate(body, path, method, "requestBody", "content", "application/json")
	}
	d.seen[method+path+code] = true
	return reply
}

func TestTheInterfaceDoesWhatItsDescriptionSays(t *testing.T) {
	rig := webtest.Start(t)
	d := newDescribed(t, rig)
	const all = "/api/batches"

	var places []string
	for _, id := range []string{hostile, "..", "50 % / Müller"} {
		place := d.call("POST", all+"?wait=10ms", small(id, ""), 202, `"sequence"`).Header.Get("Location")
		d.call("GET", place, "", 202, `"waiting"`)
		places = append(places, place)
	}
	d.call("POST", all, `{"id": "x", "stock": [{"width": -1}], "orders": [{"widht": 1, "min": 1}]}`, 400, `"path":"stock[0].width"`)
	d.call("POST", all, small("", ""), 400, `"path":"id"`)
	d.call("POST", all, "not JSON", 400, "faults")
	d.call("POST", all, "", 400, "body")
	d.call("POST", all+"?wait=soon", small("x", ""), 400, "30s")
	d.call("POST", all, strings.Repeat(" ", trim.MaxMessageBytes+1), 413, "1 MiB")
	d.call("GET", all+"?limit=0", "", 400, "query.limit")
	for _, query := range []string{"status=done", "from=June", "label=a", "after=x", "q=%00", "label=a%3D%00"} {
		d.call("GET", all+"?"+query, "", 400, "")
	}
	d.call("GET", all+"/x", "", 404, "neither stored nor queued")
	d.call("GET", all+"/%00%ff", "", 404, "neither stored nor queued")
	d.call("DELETE", all+"/x", "", 404, "neither stored nor queued")
	d.call("GET", all+"?status=waiting&q=M%C3%9CLLER", "", 200, "Müller")

	rig.StartWorker()
	// An alternative for the coils would take the whole time limit, and have no field that the others lack.
	for name, alternatives := range map[string]int{"mill": 1, "steel": 0, "schedule": 1, "shift-rush": 1} {
		text, err := os.ReadFile(filepath.Join("../../examples", name+".json"))
		webtest.Must(t, err)
		batch, err := trim.Decode(text)
		webtest.Must(t, err)
		batch.TimeLimitSeconds = 20
		batch.GapLimit = 0.5
		batch.Alternatives = alternatives
		var result queue.Result
		webtest.Must(t, json.Unmarshal([]byte(d.call("POST", all+"?wait=2m", string(batch.Canonical()), 200, `"revision":1`).Body), &result))
		webtest.Must(t, trim.Check(batch, result.Plan))
	}
	for _, place := range places {
		d.call("GET", place, "", 200, `"rolls":2`)
	}
	d.call("POST", all+"?wait=2m&urgent=true", small("..", `"kerf": 6,`), 200, `"urgent":true`)
	d.call("GET", places[1], "", 200, `"rolls":3`)
	d.call("GET", places[1]+"?revision=1", "", 200, `"current":false`)
	d.call("GET", places[1]+"?revision=9", "", 404, "revision 9")
	const infeasible = `{"id": "no", "stock": [{"width": 10, "available": 1}], "orders": [{"width": 9, "min": 2}]}`
	d.call("POST", all+"?wait=2m", infeasible, 200, `"profit":null`)
	d.callCuts(all+"/mill/cuts", all+"/no/cuts")
	d.call("DELETE", places[0], "", 204, "")
	d.call("GET", places[0], "", 410, "withdrawn")
	d.call("GET", all, "", 200, `"trim_percent"`)

	rig.NATS.Stop()
	webtest.Eventually(t, "the outage to show", func() bool { return rig.Send("GET", "/readyz", "").Status == 503 })
	for path, operations := range d.Paths {
		for method, operation := range operations {
			verb := strings.ToUpper(method)
			address := strings.Replace(path, "{id}", "no", 1)
			body := map[string]string{"post": small("x", "")}[method]
			d.call(verb, address, body, 401, "Bearer", "Authorization", "")
			d.call(verb, address, body, 403, "another site", "Sec-Fetch-Site", "cross-site")
			needsQueue := !strings.HasSuffix(path, "/cuts")
			if needsQueue {
				d.call(verb, address, body, 503, "NATS")
			}
			for code := range operation.Responses {
				common := code == "400" || code == "429" || code == "500" || code == "503" && !needsQueue
				if !d.seen[method+path+code] && !common {
					t.Errorf("%s %s is said to answer %s, and never did", method, path, code)
				}
			}
		}
	}
}

func TestAWaitEndsWithTheServerAndAnotherHasTheResult(t *testing.T) {
	one := webtest.Start(t)
	other := webtest.On(t, one.NATS, one.DatabaseURL, web.Config{})
	text := small("a", "")
	waiting := begin(t, one, "POST /api/batches?wait=1h", fmt.Sprint("Content-Length: ", len(text)))
	fmt.Fprint(waiting, text)
	webtest.Eventually(t, "the batch", func() bool { return other.Send("GET", "/api/batches/a", "").Status == 202 })
	one.Stop()
	expect(t, replyOn(t, waiting), 202, `"batch_id":"a"`)
	other.StartWorker()
	expect(t, other.Send("POST", "/api/batches?wait=2m", text), 200, `"revision":1`)
}

func TestPagesOfTheListHoldEachBatchOnce(t *testing.T) {
	rig := webtest.Start(t)
	var want []string
	for i := range 7 {
		id := fmt.Sprintf("b_%d&x", i)
		labels := `"labels": {"customer": "Müller, 48\" (a.b)"},`
		plant(t, rig, small(fmt.Sprint("other", i), ""), "", "")
		if i%2 == 0 {
			plant(t, rig, small(id, labels), "", "")
		} else {
			expect(t, rig.Send("POST", "/api/batches", small(id, labels)), 202)
		}
		want = slices.Insert(want, 0, id)
	}
	for _, query := range []url.Values{{"q": {`B_ MÜLLER 48" (A.B`}}, {"q": {"customer=müller"}}, {"label": {`customer=Müller, 48" (a.b)`}}} {
		var got []string
		for next := "/api/batches?limit=2&" + query.Encode(); next != ""; {
			reply := expect(t, rig.Send("GET", next, ""), 200)
			var page []dispatch.Entry
			webtest.Must(t, json.Unmarshal([]byte(reply.Body), &page))
			for _, e := range page {
				got = append(got, e.BatchID)
			}
			next, _, _ = strings.Cut(strings.TrimPrefix(reply.Header.Get("Link"), "<"), ">")
			plant(t, rig, small(fmt.Sprint("newer", len(got)), ""), "", "")
		}
		if !slices.Equal(got, want) {
			t.Errorf("%v gave %q, want %q", query, got, want)
		}
	}
	expect(t, rig.Send("GET", "/api/batches?q=.*", ""), 200, "[]")
}
