package web

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// maxSearch bounds the work that one search gives the database.
const maxSearch = 200

// ScopeQuery selects batches by production day and labels.
type ScopeQuery struct {
	From   string   `query:"from" example:"2026-06" doc:"The first production day, month or year."`
	To     string   `query:"to" doc:"The last one, included."`
	Labels []string `query:"label,explode" doc:"A label as key=value. A batch must have all that are given."`
}

// ListQuery selects a page of the list, in the browser and through the interface.
type ListQuery struct {
	ScopeQuery
	Search string `query:"q" doc:"Words, each of which is part of the id, a label, or one order's id or customer, in either case."`
	Status string `query:"status" doc:"A result's status, or waiting, solving or withdrawn."`
	After  string `query:"after" doc:"Where to go on, as given in the Link header of the page before."`
}

func scopeQuery(r *http.Request) ScopeQuery {
	query := r.URL.Query()
	labels := slices.DeleteFunc(query["label"], func(label string) bool { return strings.TrimSpace(label) == "" })
	return ScopeQuery{strings.TrimSpace(query.Get("from")), strings.TrimSpace(query.Get("to")), labels}
}

// filterLabels name the filter's controls, by the options that package manual knows them as.
var filterLabels = map[string]string{"from": "From", "to": "To", "label": "Label", "by": "Group by"}

func filterControl(term message.Term) (string, bool) {
	o, isOption := term.(message.Option)
	return filterLabels[o.Name], isOption
}

func badFilter(err error) error {
	return Refuse(http.StatusBadRequest, "%s.", message.Of(err).In(filterControl))
}

// checkText refuses what Postgres would.
func checkText(texts ...string) error {
	if all := strings.Join(texts, " "); !utf8.ValidString(all) || strings.ContainsRune(all, 0) {
		return Refuse(http.StatusBadRequest, "The address holds bytes that are not text.")
	}
	return nil
}

func (q ScopeQuery) scope() (manual.Scope, error) {
	scope, err := manual.ParseScope(q.From, q.To, q.Labels)
	if err != nil {
		return scope, badFilter(err)
	}
	return scope, checkText(q.Labels...)
}

func (q ListQuery) filter() (f store.Filter, err error) {
	f.Search = q.Search
	f.Status = trim.Status(strings.ToLower(q.Status))
	f.Scope, err = q.scope()
	if err != nil {
		return f, err
	}
	if f.Status != "" && !slices.Contains(dispatch.Statuses, f.Status) {
		return f, Refuse(http.StatusBadRequest, "Status %q is not one of %v.", q.Status, dispatch.Statuses)
	}
	if utf8.RuneCountInString(q.Search) > maxSearch {
		return f, Refuse(http.StatusBadRequest, "A search has at most %d characters.", maxSearch)
	}
	if q.After != "" {
		published, id, _ := strings.Cut(q.After, "_")
		micros, err := strconv.ParseUint(published, 10, 56) // 56 bits of microseconds end before Postgres's calendar does
		if err != nil {
			return f, Refuse(http.StatusBadRequest, "after=%q is not a place in the list.", q.After)
		}
		f.After = &store.Position{Published: time.UnixMicro(int64(micros)), BatchID: id}
	}
	return f, checkText(q.Search, q.After)
}

// listing is one page of the list.
type listing struct {
	entries []dispatch.Entry
	next    string // the After of the following page, if there is one
	partial bool   // the queue could not be read, so it holds only what is stored
}

func (s *Server) list(ctx context.Context, q ListQuery, limit int) (page listing, err error) {
	filter, err := q.filter()
	if err != nil {
		return page, err
	}
	filter.Limit = limit + 1
	d := s.reachable()
	page.entries, err = d.List(ctx, filter)
	page.partial = d.Queue == nil
	if errors.As(err, new(dispatch.QueueError)) {
		s.Log.WarnContext(ctx, "the list lacks the queue", "error", err)
		page.partial = true
		err = nil
	}
	if len(page.entries) > limit {
		page.entries = page.entries[:limit]
		last := page.entries[limit-1]
		page.next = strconv.FormatInt(last.Published.UnixMicro(), 10) + "_" + last.BatchID
	}
	return page, err
}

// reachable does without a queue that is down, where asking it would only time out.
func (s *Server) reachable() dispatch.Service {
	if s.queueUp() != nil {
		return dispatch.Service{Store: s.Dispatch.Store}
	}
	return s.Dispatch
}

func unknownBatch(id string) error {
	return Refuse(http.StatusNotFound, "Batch %.100q is neither stored nor queued.", id)
}
