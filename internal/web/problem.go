package web

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// Problem is an error that is fit to show. As JSON it follows RFC 9457.
type Problem struct {
	Status int     `json:"status"`
	Title  string  `json:"title"`
	Detail string  `json:"detail"`
	Faults []Fault `json:"faults,omitempty" doc:"Everything that is wrong with the batch or the parameters."`

	plain string // the detail for a planner, if that differs
}

// Fault is one thing wrong with a request.
type Fault struct {
	Path  string `json:"path" example:"orders[3].width" doc:"Empty for the batch as a whole."`
	Value string `json:"value,omitempty"`
	Cause string `json:"cause"`
}

func (p *Problem) Error() string { return p.Detail }

// GetStatus implements huma.StatusError.
func (p *Problem) GetStatus() int { return p.Status }

// ContentType implements huma.ContentTypeFilter.
func (*Problem) ContentType(string) string { return "application/problem+json" }

// Refuse returns an error that is shown as it is worded, with an HTTP status.
func Refuse(status int, format string, args ...any) error {
	return newProblem(status, fmt.Sprintf(format, args...))
}

func newProblem(status int, detail string) *Problem {
	return &Problem{Status: status, Title: http.StatusText(status), Detail: detail}
}

// Explain words any error for the sender. One that is not the sender's own goes
// to the log, as it may name servers and users.
func (s *Server) Explain(ctx context.Context, err error) *Problem {
	if problem, ok := errors.AsType[*Problem](err); ok {
		return problem
	}
	if refusal, ok := errors.AsType[*trim.BatchError](err); ok {
		problem := newProblem(http.StatusBadRequest, refusal.Error())
		problem.plain = finding.Of(refusal).In(message.Plain)
		for _, fault := range refusal.Faults {
			problem.Faults = append(problem.Faults, Fault(fault))
		}
		return problem
	}
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return tooLarge(large)
	}
	if errors.Is(err, store.ErrNotFound) {
		return newProblem(http.StatusNotFound, "No result is stored for this batch.")
	}
	if ctx.Err() != nil {
		return newProblem(http.StatusServiceUnavailable, "The request was cut short. Try again.")
	}
	s.Log.ErrorContext(ctx, "a request failed", "error", err)
	if down := s.serverDown(ctx); down != "" {
		return newProblem(http.StatusServiceUnavailable, down+" does not answer. Nothing that was accepted is lost: try again shortly.")
	}
	return newProblem(http.StatusInternalServerError, "Deckle could not do this. The server's log has the cause.")
}

func tooLarge(err *http.MaxBytesError) *Problem {
	limit := map[int64]string{MaxUpload: "20 MiB for a file", trim.MaxMessageBytes: "1 MiB for a batch"}[err.Limit]
	return newProblem(http.StatusRequestEntityTooLarge, "That is too large. The limit is "+cmp.Or(limit, fmt.Sprint(err.Limit, " bytes"))+".")
}

type problemPage struct {
	Title, Detail string
	Sections      []Section
}

var pageTitles = map[int]string{
	http.StatusBadRequest:            "Deckle cannot use this",
	http.StatusForbidden:             "Not allowed",
	http.StatusNotFound:              "Not found",
	http.StatusRequestEntityTooLarge: "Too large",
	http.StatusTooManyRequests:       "Too many requests",
	http.StatusServiceUnavailable:    "Not available just now",
}

// fail answers with an error: as JSON under /api, as a page to a browser that navigates, and else as text.
func (s *Server) fail(w http.ResponseWriter, r *http.Request, err error) {
	problem := s.Explain(r.Context(), err)
	switch problem.Status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Del("Content-Disposition")
	// From here an error means that the sender has gone.
	switch {
	case strings.HasPrefix(r.URL.Path, apiPrefix):
		w.Header().Set("Content-Type", problem.ContentType(""))
		w.WriteHeader(problem.Status)
		_ = json.NewEncoder(w).Encode(problem)
	case !strings.Contains(r.Header.Get("Accept"), "text/html"):
		http.Error(w, cmp.Or(problem.plain, problem.Detail), problem.Status)
	case problem.Status == http.StatusUnauthorized:
		form := signInForm{Next: "/"}
		if isReading(r) {
			form.Next = r.URL.RequestURI()
		}
		_ = showSignIn(w, r, problem.Status, form)
	default:
		shown := problemPage{
			Title:    cmp.Or(pageTitles[problem.Status], "That did not work"),
			Detail:   cmp.Or(problem.plain, problem.Detail),
			Sections: visitOf(r.Context()).sections,
		}
		_ = pages.Show(w, r, Page{Status: problem.Status, Title: shown.Title, Template: "problem.html", Data: shown})
	}
}
