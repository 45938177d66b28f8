package web

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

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
	r = r.WithContext(context.WithValue(r.Context(), rightKey{}, s.identify(r)))
	if err := s.admit(r); err != nil {
		s.fail(w, r, err)
		return
	}
	release, err := s.boundBody(w, r)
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

func (s *Server) admit(r *http.Request) error {
	right := rightOf(r)
	switch needed := rightNeeded(r); {
	case !s.rates.allow(r.RemoteAddr, right):
		return Refuse(http.StatusTooManyRequests, "Too many requests have come from this address. Try again in a second.")
	case isCrossSite(r):
		return Refuse(http.StatusForbidden, "This request came from another site, so Deckle has done nothing.")
	case right >= needed:
		return nil
	case right == noRight:
		return Refuse(http.StatusUnauthorized, "Sign in, or send the header Authorization: Bearer TOKEN.")
	}
	return Refuse(http.StatusForbidden, "This token is read-only. Changes need the other one.")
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

func rightNeeded(r *http.Request) Right {
	// The path is judged as the mux will read it, with its escapes.
	switch p := path.Clean(r.URL.EscapedPath()); {
	case p == signInPath, p == signOutPath, isReading(r) && (p == readyPath || strings.HasPrefix(p, staticPrefix)):
		return noRight
	case isReading(r):
		return ReadOnly
	}
	return Full
}
