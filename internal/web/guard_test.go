package web_test

import (
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
)

var (
	reads  = []string{"/batches", "/report", "/report.csv", "/report/import", "/api/batches", "/api/openapi.json"}
	writes = [][2]string{
		{"POST", "/api/batches"}, {"DELETE", "/api/batches/a"},
		{"POST", "/batches/retry"}, {"POST", "/batches/withdraw?id=a"}, {"POST", "/report/import"},
	}
)

func configured(t *testing.T, config web.Config, mounts ...func(*web.Server)) *webtest.Rig {
	t.Helper()
	return webtest.On(t, localtest.NATS(t), localtest.Database(t), config, mounts...)
}

func cookieOf(t *testing.T, reply webtest.Reply) *http.Cookie {
	t.Helper()
	cookie, err := http.ParseSetCookie(expect(t, reply, http.StatusSeeOther).Header.Get("Set-Cookie"))
	webtest.Must(t, err)
	return cookie
}

func TestEverythingNeedsATokenAndTheSecondOnlyReads(t *testing.T) {
	rig := webtest.Start(t)
	for _, wrong := range []string{"", "Bearer", "Bearer " + webtest.Token[1:], "Bearer " + webtest.Token + "x", "Basic " + webtest.Token} {
		for _, path := range reads {
			expect(t, rig.Send("GET", path, "", "Authorization", wrong), 401)
		}
		for _, w := range writes {
			expect(t, rig.Send(w[0], w[1], small("a", ""), "Authorization", wrong), 401)
		}
	}
	for _, path := range []string{"/api/batches?token=" + webtest.Token, "/static/../batches", "/api/batches/..%2F..%2Fsignin"} {
		expect(t, rig.Send("GET", path, "", "Authorization", ""), 401)
	}
	expect(t, rig.Send("GET", "/readyz", "", "Authorization", ""), 200)

	cookie := cookieOf(t, rig.Send("GET", web.Link("", webtest.ReadToken), "", "Authorization", ""))
	for _, reader := range [][]string{
		{"Authorization", "bearer " + webtest.ReadToken},
		{"Authorization", "", "Cookie", cookie.Name + "=" + cookie.Value},
	} {
		for _, path := range reads {
			expect(t, rig.Send("GET", path, "", reader...), 200)
		}
		for _, w := range writes {
			expect(t, rig.Send(w[0], w[1], small("a", ""), reader...), 403, "read-only")
		}
	}
	expect(t, rig.Send("GET", "/api/batches", ""), 200, "[]")
}

func TestTheTokenIsExchangedForACookieThatEveryServerTakes(t *testing.T) {
	one := webtest.Start(t)
	other := webtest.On(t, one.NATS, one.DatabaseURL, web.Config{})
	cookie := cookieOf(t, one.Send("POST", "/signin", "token="+webtest.Token, "Authorization", "", "X-Forwarded-Proto", "https"))
	if !cookie.HttpOnly || !cookie.Secure || cookie.SameSite != http.SameSiteLaxMode || strings.Contains(cookie.String(), webtest.Token) {
		t.Errorf("the cookie is %s", cookie)
	}
	signedIn := []string{"Authorization", "", "Cookie", cookie.Name + "=" + cookie.Value}
	expect(t, other.Send("POST", "/api/batches", small("a", ""), signedIn...), 202)
	expect(t, one.Send("GET", "/api/batches/a", "", signedIn...), 202, "waiting")

	expect(t, one.Send("GET", "/signin?pass=1.old", "", "Authorization", ""), 401, "expired")
	expect(t, one.Send("GET", "/signin?pass=1.old", "", signedIn...), 303) // a bookmark
}

func TestNoSecretIsLoggedOrShown(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	webtest.Must(t, err)
	t.Cleanup(func() { log.Close() })
	rig := configured(t, web.Config{Logger: slog.New(slog.NewTextHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))})
	link := web.Link("", webtest.Token)
	cookie := cookieOf(t, rig.Send("GET", link, ""))
	shown := expect(t, rig.Send("POST", "/signin", "token="+webtest.Token+"x"), 401).Body
	rig.Dispatch.Store.Close()
	shown += expect(t, rig.Send("GET", "/batches?token="+webtest.Token, "", "Cookie", cookie.Name+"="+cookie.Value), 503, "Postgres").Body
	logged, err := os.ReadFile(log.Name())
	if err != nil || !strings.Contains(string(logged), "a request failed") {
		t.Fatalf("the log is %q, %v", logged, err)
	}
	for _, secret := range []string{webtest.Token, cookie.Value, link} {
		if strings.Contains(string(logged)+shown, secret) {
			t.Errorf("%s is given away:\n%s\n%s", secret, logged, shown)
		}
	}
}

func TestCrossSiteRequestsAreRefused(t *testing.T) {
	rig := webtest.Start(t)
	for _, from := range [][]string{
		{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "https://other.invalid"}, {"Origin", "null"},
	} {
		for _, w := range append(writes, [2]string{"POST", "/signin"}) {
			expect(t, rig.Send(w[0], w[1], small("a", ""), append(from, "Sec-Fetch-Dest", "document")...), 403, "another site")
		}
	}
	expect(t, rig.Send("GET", "/batches", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "image"), 403)
	expect(t, rig.Send("GET", "/batches", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"), 200, "No batches yet")
	expect(t, rig.Send("POST", "/api/batches", small("a", ""), "Origin", rig.URL), 202)
}

func TestUnknownHostNamesAreRefused(t *testing.T) {
	rig := configured(t, web.Config{Hosts: []string{"Deckle.test:8443"}})
	for host, status := range map[string]int{
		"localhost:1": 200, "[::1]:1": 200, "deckle.test": 200, "DECKLE.test.:443": 200,
		"other.invalid": 403, "deckle.test.other.invalid": 403, "localhost.other.invalid": 403, "192.0.2.1": 403,
	} {
		for _, path := range []string{"/api/batches", "/signin", "/static/site.css"} {
			if got := rig.Send("GET", path, "", "Host", host).Status; got != status {
				t.Errorf("%s as %s: %d, want %d", path, host, got, status)
			}
		}
	}
}

func TestTheContentPolicyStopsInlineCode(t *testing.T) {
	rig := webtest.Start(t, func(s *web.Server) {
		s.Handle("GET /careless", func(w http.ResponseWriter, _ *http.Request) error {
			w.Header().Set("Content-Type", "text/html")
			_, err := w.Write([]byte(`<title>safe</title><script>document.title = "run"</script><style>p {display: none}</style><p>shown` + hostile))
			return err
		})
	})
	for _, path := range append(reads, "/nowhere", "/signin", "/static/site.css") {
		policy := rig.Send("GET", path, "").Header.Get("Content-Security-Policy")
		isClosed := strings.HasPrefix(policy, "default-src 'none'") && strings.Contains(policy, "frame-ancestors 'none'")
		if !isClosed || strings.Contains(policy, "unsafe") {
			t.Errorf("%s has the policy %q", path, policy)
		}
	}
	b := rig.Browser(webtest.Token)
	b.Open("/careless")
	title := webtest.Eval[string](b, "document.title")
	text := b.Text()
	if title != "safe" || !strings.Contains(text, "shown") {
		t.Errorf("the title is %q, and the text %q", title, text)
	}
}
