package web

import (
	"cmp"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"

	"golang.org/x/time/rate"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/trim"
)

const (
	// MaxUpload is the largest body of a page's request: a file, and room for its form.
	MaxUpload = trim.MaxFileBytes + 1<<20
	// maxSignIn is all that someone without a token can make the server read.
	maxSignIn = 16 << 10

	// strangerRate is the requests a second for an address without a token. It suffices to sign in.
	strangerRate = 10
	// burstSeconds is how many seconds' worth of requests may come at once.
	burstSeconds = 10
	// maxClients bounds the memory of the rate limit.
	maxClients = 10_000
)

// Limits bound one server. A zero takes the default.
type Limits struct {
	Rate    int // requests a second, for each address and token: 100
	Streams int // event streams and waits that are open at once: 200
	Uploads int // bodies of over 1 MiB that are handled at once: 4
}

func (l Limits) withDefaults() Limits {
	return Limits{cmp.Or(l.Rate, 100), cmp.Or(l.Streams, 200), cmp.Or(l.Uploads, 4)}
}

// slots admits as many holders as it has capacity, and makes nobody wait.
type slots chan struct{}

func (s slots) take(what string) (release func(), err error) {
	select {
	case s <- struct{}{}:
		return func() { <-s }, nil
	default:
		return nil, Refuse(http.StatusServiceUnavailable, "This server has %d %s already, which is its limit. Try again shortly.", cap(s), what)
	}
}

// boundBody refuses a body that says it is too large, and cuts off one that proves to be.
func (s *Server) boundBody(w http.ResponseWriter, r *http.Request, needed people.Right) (release func(), err error) {
	limit := int64(MaxUpload)
	switch {
	case needed == people.Anyone || isReading(r):
		limit = maxSignIn
	case needed != people.Change || strings.HasPrefix(r.URL.Path, apiPrefix):
		limit = trim.MaxMessageBytes
	}
	if r.ContentLength > limit {
		linger(w)
		return nil, &http.MaxBytesError{Limit: limit}
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	if limit == MaxUpload && (r.ContentLength < 0 || r.ContentLength > trim.MaxMessageBytes) {
		return s.uploads.take("large uploads")
	}
	return func() {}, nil
}

// linger has the server wait a moment before it closes a connection with an unread body.
// Closed at once, the connection is reset, and the client may never see the answer. The
// server does so only after a limited reader has overflowed, so this makes one overflow.
func linger(w http.ResponseWriter) {
	_, _ = io.Copy(io.Discard, http.MaxBytesReader(w, io.NopCloser(strings.NewReader(" ")), 0))
}

// client counts each person apart, so that strangers behind the same proxy cannot use up a planner's share.
type client struct {
	address string
	sender  people.Person
	isFile  bool // a style or a script, for which nobody is asked who they are
}

func addressOf(r *http.Request) string {
	address, _, _ := net.SplitHostPort(r.RemoteAddr)
	return address
}

type rates struct {
	perSecond int

	mu      sync.Mutex
	clients map[client]*rate.Limiter
}

func newRates(perSecond int) *rates {
	return &rates{perSecond: perSecond, clients: map[client]*rate.Limiter{}}
}

func (r *rates) allow(c client) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	limiter := r.clients[c]
	if limiter == nil {
		if len(r.clients) >= maxClients {
			clear(r.clients)
		}
		perSecond := r.perSecond
		if !c.sender.Known() && !c.isFile {
			perSecond = min(perSecond, strangerRate)
		}
		limiter = rate.NewLimiter(rate.Limit(perSecond), burstSeconds*perSecond)
		r.clients[c] = limiter
	}
	return limiter.Allow()
}
