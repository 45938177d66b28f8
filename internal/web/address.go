package web

import (
	"net/http"
	"net/url"
	"strings"
)

const (
	apiBatches = apiPrefix + "batches/"
	// idMark comes before an id that cannot stand alone in a path. In an id itself, a comma is percent-encoded.
	idMark = ","
)

// Address returns a path with a query, from pairs of a name and a value. A user's text
// belongs there and never in the path, where browsers and proxies resolve "." and "..".
func Address(path string, pairs ...string) string {
	var query []string
	for i := 0; i < len(pairs); i += 2 {
		query = append(query, url.QueryEscape(pairs[i])+"="+url.QueryEscape(pairs[i+1]))
	}
	if len(query) == 0 {
		return path
	}
	return path + "?" + strings.Join(query, "&")
}

// BatchURL returns the address of a batch's page.
func BatchURL(id string) string { return Address("/batch", "id", id) }

// APIAddress returns the address of a batch in the interface, or of a part of it such as "/cuts".
func APIAddress(id, part string) string {
	if needsMark(id) {
		return apiBatches + idMark + url.PathEscape(id) + part
	}
	return apiBatches + url.PathEscape(id) + part
}

// needsMark is true of the ids that mean something else in a path even when they are
// percent-encoded: browsers and curl resolve the dots, and http.ServeMux sees a final slash.
func needsMark(id string) bool { return id == "." || id == ".." || id == "/" }

// withMarkedID rescues a request that has brought such an id this far without the mark.
func withMarkedID(address *url.URL) *url.URL {
	rest, isBatch := strings.CutPrefix(address.EscapedPath(), apiBatches)
	escaped, _, _ := strings.Cut(rest, "/")
	if id, _ := url.PathUnescape(escaped); !isBatch || !needsMark(id) {
		return address
	}
	marked := *address
	marked.Path = apiBatches + idMark + strings.TrimPrefix(address.Path, apiBatches)
	marked.RawPath = apiBatches + idMark + rest
	return &marked
}

// apiMux gives the operations of the interface their id without the mark.
type apiMux struct{ *http.ServeMux }

func (m apiMux) HandleFunc(pattern string, handle func(http.ResponseWriter, *http.Request)) {
	m.ServeMux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		id := strings.TrimPrefix(r.PathValue("id"), idMark)
		if needsMark(id) && strings.HasPrefix(r.URL.EscapedPath(), apiBatches+idMark) {
			r.SetPathValue("id", id)
		}
		handle(w, r)
	})
}
