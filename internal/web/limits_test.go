package web_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

// begin sends the head of a request to the rig, and leaves its body to the test.
func begin(t *testing.T, rig *webtest.Rig, request, headers string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(rig.URL, "http://"))
	webtest.Must(t, err)
	t.Cleanup(func() { conn.Close() })
	webtest.Must(t, conn.SetDeadline(time.Now().Add(webtest.Patience)))
	_, err = fmt.Fprintf(conn, "%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n%s\r\n\r\n", request, webtest.Token, headers)
	webtest.Must(t, err)
	return conn
}

func replyOn(t *testing.T, conn net.Conn) webtest.Reply {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	webtest.Must(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	webtest.Must(t, err)
	return webtest.Reply{Status: response.StatusCode, Header: response.Header, Body: string(body)}
}

func TestUploadsAreBounded(t *testing.T) {
	rig := configured(t, web.Config{Limits: web.Limits{Uploads: 1}})
	for path, limit := range map[string]string{"/api/batches": "1 MiB", "/report/import": "20 MiB", "/signin": "16384 bytes"} {
		expect(t, replyOn(t, begin(t, rig, "POST "+path, "Content-Length: 30000000")), 413, limit) // before any of it is sent
	}
	full := small("a", "") + strings.Repeat(" ", trim.MaxMessageBytes-len(small("a", "")))
	expect(t, rig.Send("POST", "/api/batches", full), 202)
	unannounced := begin(t, rig, "POST /api/batches", "Transfer-Encoding: chunked")
	fmt.Fprintf(unannounced, "%x\r\n%s \r\n0\r\n\r\n", len(full)+1, full)
	expect(t, replyOn(t, unannounced), 413, "1 MiB")

	const large = "Content-Type: multipart/form-data; boundary=x\r\nContent-Length: 5000000\r\nExpect: 100-continue"
	first := begin(t, rig, "POST /report/import", large)
	expect(t, replyOn(t, first), 100)
	expect(t, replyOn(t, begin(t, rig, "POST /report/import", large)), 503, "large uploads")
	first.Close()
	webtest.Eventually(t, "a free slot", func() bool {
		conn := begin(t, rig, "POST /report/import", large)
		defer conn.Close()
		return replyOn(t, conn).Status == 100
	})
}

func TestOpenStreamsAreBounded(t *testing.T) {
	opened := make(chan struct{}, 2)
	rig := configured(t, web.Config{Limits: web.Limits{Streams: 1}}, func(s *web.Server) {
		s.Handle("GET /events", func(w http.ResponseWriter, r *http.Request) error {
			return s.Stream(w, r, func(ctx context.Context, send web.Send) error {
				send("name", "a\r\revent: forged")
				opened <- struct{}{}
				<-ctx.Done()
				return nil
			})
		})
	})
	first := begin(t, rig, "GET /events", "Accept: text/event-stream")
	<-opened
	expect(t, rig.Send("GET", "/events", ""), 503, "open streams")
	expect(t, rig.Send("POST", "/api/batches?wait=1m", small("a", "")), 503, "open streams")
	expect(t, rig.Send("GET", "/api/batches", ""), 200, "[]")
	first.Close()
	webtest.Eventually(t, "a free slot", func() bool { return rig.Send("POST", "/api/batches?wait=1ms", small("a", "")).Status == 202 })

	second := begin(t, rig, "GET /events", "Accept: text/event-stream")
	<-opened
	rig.Stop()
	expect(t, replyOn(t, second), 200, "event: name\ndata: a\ndata: \ndata: event: forged\n\n")
}

func TestRequestRatesAreBoundedForEachToken(t *testing.T) {
	rig := configured(t, web.Config{Limits: web.Limits{Rate: 1}})
	for _, token := range []string{"a guess", webtest.ReadToken, webtest.Token} {
		var reply webtest.Reply
		admitted := -1
		for ; reply.Status != 429 && admitted < 1000; admitted++ {
			reply = rig.Send("GET", "/api/nothing", "", "Authorization", "Bearer "+token)
		}
		if expect(t, reply, 429, "Try again").Header.Get("Retry-After") == "" || admitted < 10 {
			t.Errorf("%s was refused after %d requests, with %v", token, admitted, reply.Header)
		}
	}
	webtest.Eventually(t, "the limit to lift", func() bool { return rig.Send("GET", "/api/batches", "").Status == 200 })
}
