package web

import (
	"net/http"
	"net/url"
	"strings"
)

const (
	apiBatches = apiPrefix + "batches/"
	// idInQuery takes the place of the id in a path of the interface, when the parameter id has it.
	idInQuery = "-"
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
	if fitsPath(id) {
		return apiBatches + url.PathEscape(id) + part
	}
	return Address(apiBatches+idInQuery+part, "id", id)
}

// fitsPath is false for an id that a client, a proxy or http.ServeMux may take for steps of the path, even when it is escaped.
func fitsPath(id string) bool {
	for step := range strings.SplitSeq(id, "/") {
		if step == "." || step == ".." {
			return false
		}
	}
	return id != "/"
}

// moveIDToQuery rescues a request that has brought such an id this far in its path.
func moveIDToQuery(address *url.URL) *url.URL {
	rest, isBatch := strings.CutPrefix(address.EscapedPath(), apiBatches)
	escaped, _, _ := strings.Cut(rest, "/")
	id, err := url.PathUnescape(escaped)
	if !isBatch || err != nil || fitsPath(id) {
		return address
	}
	query := address.Query()
	query.Set("id", id)
	return &url.URL{Path: apiBatches + idInQuery + strings.TrimPrefix(rest, escaped), RawQuery: query.Encode()}
}

// apiMux gives the operations of the interface their id as a value of the path, wherever the request has it.
type apiMux struct{ *http.ServeMux }

func (m apiMux) HandleFunc(pattern string, handle func(http.ResponseWriter, *http.Request)) {
	m.ServeMux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		if query := r.URL.Query(); r.PathValue("id") == idInQuery && query.Has("id") {
			r.SetPathValue("id", query.Get("id"))
		}
		handle(w, r)
	})
}
