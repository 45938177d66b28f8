package web

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/report"
)

const (
	apiPrefix    = "/api/"
	staticPrefix = "/static/"
	signInPath   = "/signin"
	signOutPath  = "/signout"
	readyPath    = "/readyz"
)

// contentPolicy allows this server's own files, and no inline code but the style of a self-contained sheet.
var contentPolicy = sync.OnceValue(func() string {
	digest := sha256.Sum256([]byte(report.StyleSheet()))
	return "default-src 'none'; script-src 'self'; style-src 'self' 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) +
		"'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
})

var crossOrigin = http.NewCrossOriginProtection()

// ServeHTTP checks a request, and passes it to its handler.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", contentPolicy())
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	if !s.knowsHost(r) {
		http.Error(w, "Deckle does not know this host name. Add it to DECKLE_HOSTS.", http.StatusForbidden)
		return
	}
	r = r.WithContext(r.Context()) // a copy, as a handler may not change its request
	r.URL = withMarkedID(r.URL)
	needed := s.rightNeeded(r)
	r, err := s.admit(r, needed)
	if sender := people.From(r.Context()); err != nil && isReading(r) && r.URL.Path == "/" && s.home(sender) != "/" {
		http.Redirect(w, r, s.home(sender), http.StatusSeeOther)
		return
	}
	if err != nil {
		s.fail(w, r, err)
		return
	}
	release, err := s.boundBody(w, r, needed)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	defer release()
	s.mux.ServeHTTP(w, r)
}

// knowsHost stops a foreign site that has pointed its own name at this server.
func (s *Server) knowsHost(r *http.Request) bool {
	host := hostName(r.Host)
	if host == "localhost" || slices.ContainsFunc(s.hosts, func(known string) bool { return hostName(known) == host }) {
		return host != ""
	}
	address, err := netip.ParseAddr(host)
	own, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return err == nil && (address.IsLoopback() || own != nil && own.AddrPort().Addr().Unmap() == address)
}

func hostName(hostPort string) string {
	return strings.TrimSuffix(strings.ToLower((&url.URL{Host: strings.TrimSpace(hostPort)}).Hostname()), ".")
}

// admit returns the request with its sender in the context, even if it refuses it.
func (s *Server) admit(r *http.Request, needed people.Right) (*http.Request, error) {
	var offered credential
	isFile := needed == people.Anyone && strings.HasPrefix(r.URL.Path, staticPrefix)
	if !isFile { // the page that says that the database is down needs its style
		offered = s.credentialOf(r)
	}
	account, err := s.identify(r.Context(), offered)
	sender := account.Person
	ctx := context.WithValue(people.With(r.Context(), sender), visitKey{}, visit{offered, s.sectionsFor(sender)})
	r = r.WithContext(ctx)
	switch {
	case !s.rates.allow(client{addressOf(r), sender, isFile}):
		return r, Refuse(http.StatusTooManyRequests, "Too many requests have come from this address. Try again in a second.")
	case isCrossSite(r):
		return r, Refuse(http.StatusForbidden, "This request came from another site, so Deckle has done nothing.")
	case sender.May(needed):
		return r, nil
	case err != nil:
		return r, err
	case !sender.Known():
		return r, Refuse(http.StatusUnauthorized, "Sign in, or send the header Authorization: Bearer TOKEN.")
	}
	return r, Refuse(http.StatusForbidden, "%s", roleLimits[sender.Role])
}

func isReading(r *http.Request) bool {
	return r.Method == http.MethodGet || r.Method == http.MethodHead
}

// isCrossSite lets another site link to a page, and do nothing else.
func isCrossSite(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	target := r.Header.Get("Sec-Fetch-Dest")
	return crossOrigin.Check(r) != nil || (site == "cross-site" || site == "same-site") && target != "document"
}
