package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/stored"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const rowsOnPage = 50

func (s *Server) mountBatches() {
	s.Handle("GET /batches", s.showBatches)
	s.Handle("GET /batches/withdraw", func(w http.ResponseWriter, r *http.Request) error {
		data := struct {
			ID, Back string
			CanWrite bool
		}{r.FormValue("id"), ownPath(r.FormValue("back")), CanWrite(r)}
		return pages.Show(w, r, Page{Title: "Withdraw a batch", Section: Batches, Template: "withdraw.html", Data: data})
	})
	s.Handle("POST /batches/withdraw", func(w http.ResponseWriter, r *http.Request) error {
		if err := s.withdraw(r.Context(), r.FormValue("id")); err != nil {
			return err
		}
		backToList(w, r, "withdrew", "1")
		return nil
	})
	s.Handle("POST /batches/retry", func(w http.ResponseWriter, r *http.Request) error {
		if err := r.ParseForm(); err != nil {
			return badForm(err)
		}
		if err := s.queueUp(); err != nil {
			return err
		}
		sent, err := s.Dispatch.Retry(r.Context(), r.Form["id"]...)
		if err == nil {
			backToList(w, r, "retried", strconv.Itoa(len(sent)))
		}
		return err
	})
}

// backToList returns to the list as it was filtered, with word of what was done.
func backToList(w http.ResponseWriter, r *http.Request, done, count string) {
	query := url.Values{}
	if back, err := url.Parse(r.FormValue("back")); err == nil {
		query = back.Query()
	}
	query.Set(done, count)
	http.Redirect(w, r, Batches.Path+"?"+query.Encode(), http.StatusSeeOther)
}

type batchesPage struct {
	ListQuery
	Statuses          []statusName
	Fault, Done       string
	Queue             *queue.Backlog // nil if it cannot be read
	Failed            int
	Rows              []batchRow
	Unaccepted        []desk.Unaccepted // that the search finds
	Filtered          bool
	Here, First, Next string // addresses of this page, the first and the following
	CanWrite          bool
}

type batchRow struct {
	report.Listing
	BatchID               string
	State                 statusName
	Urgent                bool
	CanRetry, CanWithdraw bool
}

// Particulars words the labels as a plan's page does.
func (row batchRow) Particulars() (labels []string) {
	for _, label := range row.Labels {
		if name, isMachine := strings.CutPrefix(label, "machine="); isMachine {
			label = "machine " + name
		}
		labels = append(labels, label)
	}
	return labels
}

type statusName struct {
	Status trim.Status
	Words  string
}

var statusWords = map[trim.Status]string{
	store.Waiting: "Waiting", store.Solving: "Solving", trim.Optimal: "Best plan", trim.Feasible: "Plan found",
	trim.Infeasible: "No plan possible", trim.Unknown: "No plan in time", trim.Rejected: "Rejected",
	trim.Failed: "Failed", store.Withdrawn: "Withdrawn",
}

func (s *Server) showBatches(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	p := batchesPage{
		ListQuery: ListQuery{scopeQuery(r), query.Get("q"), query.Get("status"), query.Get("after")},
		Done:      doneWords(query), CanWrite: CanWrite(r),
	}
	for _, status := range dispatch.Statuses {
		p.Statuses = append(p.Statuses, statusName{status, statusWords[status]})
	}
	p.Filtered = p.Search+p.Status+p.From+p.To+p.After != "" || len(p.Labels) > 0
	query.Del("withdrew")
	query.Del("retried")
	p.Here = Batches.Path + "?" + query.Encode()
	if p.After != "" {
		query.Del("after")
		p.First = Batches.Path + "?" + query.Encode()
	}
	page := Page{
		Title: "Batches", Section: Batches, Template: "batches.html", Data: &p,
		Assets: []string{"/static/lists.css", "/static/refresh.js"},
	}
	if _, err := p.filter(); err != nil {
		p.Fault = err.Error()
		page.Status = http.StatusBadRequest
		return pages.Show(w, r, page)
	}
	next, err := s.fillBatches(r.Context(), &p)
	if err != nil {
		return err
	}
	if err := s.findOnDesk(r.Context(), &p); err != nil {
		return err
	}
	if next != "" {
		query.Set("after", next)
		p.Next = Batches.Path + "?" + query.Encode()
	}
	return pages.Show(w, r, page)
}

func (s *Server) fillBatches(ctx context.Context, p *batchesPage) (next string, err error) {
	found, err := s.list(ctx, p.ListQuery, rowsOnPage)
	if err != nil {
		return "", err
	}
	if !found.partial {
		if backlog, err := s.Dispatch.Queue.Backlog(ctx); err == nil {
			p.Queue = &backlog
		}
	}
	for _, e := range found.entries {
		e.Reason, err = s.plainReason(ctx, e.Entry)
		if err != nil {
			return "", err
		}
		p.Rows = append(p.Rows, batchRow{
			Listing:     stored.ListEntry(e).Words(),
			BatchID:     e.BatchID,
			State:       statusName{e.Status, statusWords[e.Status]},
			Urgent:      e.Urgent,
			CanRetry:    e.Status == trim.Failed,
			CanWithdraw: e.Status != store.Withdrawn,
		})
	}
	p.Failed, err = s.Dispatch.Store.CountFailed(ctx)
	return found.next, err
}

// findOnDesk adds the plans and drafts that no list counts yet. They have no status, so only a plain search finds them.
func (s *Server) findOnDesk(ctx context.Context, p *batchesPage) error {
	if strings.TrimSpace(p.Search) == "" || p.Status+p.After != "" {
		return nil
	}
	d := desk.Service{Store: s.Dispatch.Store}
	plans, err := d.FindPlans(ctx, p.Search, rowsOnPage)
	if err != nil {
		return err
	}
	drafts, err := d.FindDrafts(ctx, p.Search, rowsOnPage)
	p.Unaccepted = slices.Concat(plans, drafts)
	return err
}

// plainReason reads the plan where a reason may name fields, as a list holds only the command line's wording.
func (s *Server) plainReason(ctx context.Context, e store.Entry) (string, error) {
	if e.Status != trim.Infeasible && e.Status != trim.Rejected {
		return e.Reason, nil
	}
	result, err := s.Dispatch.Store.Result(ctx, e.BatchID, e.Revision)
	if errors.Is(err, store.ErrNotFound) { // it was withdrawn meanwhile, or the list spells out an id that the database cannot hold
		return e.Reason, nil
	}
	if err != nil {
		return "", err
	}
	return cmp.Or(result.Plan.PlainReason, result.Plan.Reason), nil
}

// doneWords takes only a number from the address, so that a link cannot put words on the page.
func doneWords(query url.Values) string {
	switch retried, err := strconv.Atoi(query.Get("retried")); {
	case query.Has("withdrew"):
		return "The batch is withdrawn. Submitting it again brings it back."
	case err != nil:
		return ""
	case retried <= 0:
		return "There was no failed batch to retry."
	case retried == 1:
		return "The batch is queued again."
	default:
		return strconv.Itoa(retried) + " batches are queued again."
	}
}
