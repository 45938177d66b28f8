package web_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

// mountProbes adds a route for each right, which says who has asked.
func mountProbes(s *web.Server) {
	for _, pattern := range []string{"GET /read", "POST /change", "GET /see", "POST /see", "POST /record"} {
		s.Handle(pattern, func(w http.ResponseWriter, r *http.Request) error {
			_, err := fmt.Fprint(w, people.From(r.Context()))
			return err
		})
	}
	s.Allow(people.SeeFloor, "GET /see")
	s.Allow(people.RecordCuts, "POST /record")
	s.AddSection(web.Section{Name: "See", Path: "/see", Needs: people.SeeFloor})
}

func withCookie(cookie string) []string { return []string{"Authorization", "", "Cookie", cookie} }

func signIn(t *testing.T, rig *webtest.Rig, token string) (cookie string) {
	t.Helper()
	set := cookieOf(t, rig.Send("POST", "/signin", "token="+token, "Authorization", ""))
	return set.Name + "=" + set.Value
}

func textsOf(t *testing.T, rig *webtest.Rig, query string) []string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), rig.DatabaseURL)
	webtest.Must(t, err)
	defer conn.Close(t.Context())
	rows, _ := conn.Query(t.Context(), query)
	texts, err := pgx.CollectRows(rows, pgx.RowTo[string])
	webtest.Must(t, err)
	return texts
}

func TestEachRoleMayDoOnlyItsOwnWork(t *testing.T) {
	rig := webtest.Start(t, mountProbes)
	routes := []string{"GET /read", "POST /change", "GET /see", "POST /see", "POST /record"}
	allowed := map[people.Role][]string{
		people.Planner:  routes,
		people.Operator: {"GET /see", "POST /record"},
		people.Viewer:   {"GET /read", "GET /see"},
	}
	tokens := map[people.Person]string{people.SharedPlanner: webtest.Token, people.SharedViewer: webtest.ReadToken}
	for _, role := range people.Roles {
		person := people.Person{Name: "Früh " + string(role), Role: role}
		tokens[person] = rig.AddPerson(person.Name, role)
	}
	for person, token := range tokens {
		for _, headers := range [][]string{webtest.As(token), withCookie(signIn(t, rig, token))} {
			for _, route := range routes {
				method, path, _ := strings.Cut(route, " ")
				if reply := rig.Send(method, path, "", headers...); slices.Contains(allowed[person.Role], route) {
					expect(t, reply, 200, fmt.Sprint(person))
				} else {
					expect(t, reply, 403, "another role")
				}
			}
		}
	}

	operator := webtest.As(rig.AddPerson("night-shift", people.Operator))
	for _, path := range append(reads, "/api/batches/a", "/see/../report") {
		if reply := rig.Send("GET", path, "", operator...); path == "/api/openapi.json" {
			expect(t, reply, 200, "/cuts")
		} else {
			expect(t, reply, 403)
		}
	}
	for _, w := range writes {
		expect(t, rig.Send(w[0], w[1], small("a", ""), operator...), 403)
	}
	if home := expect(t, rig.Send("GET", "/", "", operator...), 303).Header.Get("Location"); home != "/see" {
		t.Errorf("the operator is led to %s", home)
	}
}

func TestSigningOutEndsCookiesOnEveryServer(t *testing.T) {
	one := webtest.Start(t)
	other := webtest.On(t, one.NATS, one.DatabaseURL, web.Config{})
	answers := func(status int, headers []string) {
		t.Helper()
		expect(t, other.Send("GET", "/api/batches", "", headers...), status)
	}
	signOut := func(cookie string) {
		t.Helper()
		answers(200, withCookie(cookie))
		expect(t, one.Send("POST", "/signout", "", withCookie(cookie)...), 303)
		answers(401, withCookie(cookie))
	}

	token := one.AddPerson("planner", people.Planner)
	account, err := one.Dispatch.Store.Accounts().ByName(t.Context(), "planner")
	webtest.Must(t, err)
	link := web.UserLink("", webtest.Token, account)
	elsewhere := cookieOf(t, other.Send("GET", link, "", "Authorization", ""))
	colleague := signIn(t, one, one.AddPerson("colleague", people.Planner))
	signOut(signIn(t, one, token))
	answers(401, withCookie(elsewhere.Name+"="+elsewhere.Value))
	expect(t, other.Send("GET", link, "", "Authorization", ""), 401, "expired")
	answers(200, withCookie(colleague))
	answers(200, withCookie(signIn(t, one, token)))

	// The other holders of a shared token stay signed in.
	const ofTheRelease = "deckle-vKWMXB=9999999999.PXfvIK8fl1FKg6HijlACPT_U"
	stays := signIn(t, one, webtest.ReadToken)
	signOut(signIn(t, one, webtest.ReadToken))
	signOut(ofTheRelease)
	answers(200, withCookie(stays))
}

func TestRemovingAUserEndsAllThatTheyHold(t *testing.T) {
	opened := make(chan struct{})
	removed := make(chan struct{})
	one := webtest.Start(t, func(s *web.Server) {
		s.Handle("GET /events", func(w http.ResponseWriter, r *http.Request) error {
			return s.Stream(w, r, func(ctx context.Context, send web.Send) error {
				send("news", "before")
				opened <- struct{}{}
				if r.URL.Query().Has("busy") {
					<-removed
					send("news", "after")
				}
				<-ctx.Done()
				return nil
			})
		})
	})
	token := one.AddPerson("leaver", people.Viewer)
	cookie := signIn(t, one, token)
	streams := make(chan webtest.Reply)
	for _, path := range []string{"/events", "/events?busy"} {
		go func() { streams <- one.Send("GET", path, "", withCookie(cookie)...) }()
		<-opened
	}

	webtest.Must(t, one.Dispatch.Store.Accounts().Remove(t.Context(), "LEAVER"))
	close(removed)
	one.AddPerson("leaver", people.Viewer) // a namesake inherits nothing
	expect(t, one.Send("GET", "/batches", "", withCookie(cookie)...), 401)
	expect(t, one.Send("GET", "/batches", "", webtest.As(token)...), 401)
	for range 2 {
		if stream := expect(t, <-streams, 200, "before"); strings.Contains(stream.Body, "after") {
			t.Errorf("an event came after the removal:\n%s", stream.Body)
		}
	}
}

func TestOnlyTheHashOfATokenIsStored(t *testing.T) {
	rig := webtest.Start(t)
	token := rig.AddPerson("planner", people.Planner)
	row := textsOf(t, rig, `SELECT a::text FROM deckle.account a`)[0]
	if !strings.Contains(row, fmt.Sprintf("%x", people.DigestOf(token))) || strings.Contains(row, token) {
		t.Errorf("the token %s is stored as %s", token, row)
	}
}

func TestAnOutageOfTheDatabaseSignsNobodyOut(t *testing.T) {
	rig := webtest.Start(t)
	cookie := withCookie(signIn(t, rig, rig.AddPerson("planner", people.Planner)))
	rig.Dispatch.Store.Close()
	expect(t, rig.Send("GET", "/batches", "", cookie...), 503, "Postgres")
	expect(t, rig.Send("POST", "/signout", "", cookie...), 503, "Postgres")
	expect(t, rig.Send("GET", "/static/site.css", "", cookie...), 200)
	expect(t, rig.Send("POST", "/api/batches", small("a", "")), 202) // the shared token needs no database
}

func TestSubmittingAndWithdrawingHaveAName(t *testing.T) {
	rig := webtest.Start(t)
	expect(t, rig.Send("POST", "/api/batches", small("a", ""), webtest.As(rig.AddPerson("intake", people.Planner))...), 202)
	expect(t, rig.Send("DELETE", "/api/batches/unknown", ""), 404)
	expect(t, rig.Send("POST", "/batches/withdraw?id=a", ""), 303)
	got := textsOf(t, rig, `SELECT concat_ws('|', batch_id, action, acted_by) FROM deckle.actions ORDER BY acted_at`)
	if want := []string{"a|submitted|intake", "a|withdrawn|shared token"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestThePageNamesItsUserAndOnlyTheirSectionsInChromium(t *testing.T) {
	rig := webtest.Start(t, mountProbes)
	b := rig.Browser("")
	for _, c := range []struct {
		role     people.Role
		sections string
	}{{people.Planner, "New plan,Batches,See,Report"}, {people.Operator, "See"}, {people.Viewer, "Batches,See,Report"}} {
		name := "<b>" + string(c.role) + "</b> of the long night shift at the second winder"
		b.Open("/batches")
		b.Fill("Token", rig.AddPerson(name, c.role))
		b.Press("Sign in")
		b.See(name)
		if got := webtest.Eval[string](b, `[...document.querySelectorAll("nav a")].map(a => a.text).join()`); got != c.sections {
			t.Errorf("the %s is offered %s", c.role, got)
		}
		b.Look("as-" + string(c.role))
		webtest.Must(t, rig.Dispatch.Store.Accounts().Remove(t.Context(), name))
	}
	b.See("enter the token") // the list keeps itself up to date, and so learns of the removal
}
