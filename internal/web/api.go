package web

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/store"
)

// maxWait is the longest that a request waits for a result.
const maxWait = 10 * time.Minute

type submitInput struct {
	Wait    string `query:"wait" example:"30s" doc:"How long to wait for the result. More than 10m counts as 10m."`
	Urgent  bool   `query:"urgent" doc:"Take the next free slot, ahead of the backlog."`
	RawBody []byte `contentType:"application/json"`
}

// answer has the body that its operation describes for its status.
type answer struct {
	Status   int
	Location string `header:"Location" doc:"Where to ask for the result."`
	Body     any
}

func (s *Server) submitBatch(ctx context.Context, in *submitInput) (*answer, error) {
	var wait time.Duration
	if in.Wait != "" {
		var err error
		wait, err = time.ParseDuration(in.Wait)
		if err != nil || wait < 0 {
			return nil, Refuse(http.StatusBadRequest, "wait=%.40q is not a duration such as 30s or 2m.", in.Wait)
		}
	}
	batch, err := cuts.Decode(in.RawBody)
	if err != nil {
		return nil, err
	}
	waiting := ctx
	if wait > 0 { // before publishing, so that a refusal leaves nothing queued
		var release func()
		waiting, release, err = s.hold(ctx, min(wait, maxWait))
		if err != nil {
			return nil, err
		}
		defer release()
	}
	ticket, err := s.Submit(ctx, batch, in.Urgent)
	if err != nil {
		return nil, err
	}
	if wait > 0 {
		switch result, err := s.Await(waiting, batch, ticket, nil); {
		case err == nil:
			return &answer{http.StatusOK, APIAddress(batch.ID, ""), result}, nil
		case errors.Is(err, dispatch.ErrLost):
			return nil, Refuse(http.StatusServiceUnavailable, "Send the batch again: %v.", err)
		}
	}
	return &answer{http.StatusAccepted, APIAddress(batch.ID, ""), ticket}, nil
}

type listInput struct {
	ListQuery
	Limit int `query:"limit" default:"100" minimum:"1" maximum:"1000" doc:"Batches on a page."`

	address url.URL
}

// Resolve implements huma.Resolver.
func (in *listInput) Resolve(ctx huma.Context) []error {
	in.address = ctx.URL()
	return nil
}

type listOutput struct {
	Link string           `header:"Link" doc:"The following page, with rel=\"next\", if there is one."`
	Body []dispatch.Entry `nullable:"false"`
}

func (s *Server) listBatches(ctx context.Context, in *listInput) (*listOutput, error) {
	page, err := s.list(ctx, in.ListQuery, in.Limit)
	if err != nil {
		return nil, err
	}
	if page.partial { // a program would take a waiting batch for a lost one
		return nil, Refuse(http.StatusServiceUnavailable, "The queue (NATS) cannot be read, so the list would lack the waiting batches.")
	}
	out := &listOutput{Body: append([]dispatch.Entry{}, page.entries...)}
	if page.next != "" {
		query := in.address.Query()
		query.Set("after", page.next)
		out.Link = "</api/batches?" + query.Encode() + `>; rel="next"`
	}
	return out, nil
}

type idInput struct {
	ID string `path:"id" doc:"The batch's id, percent-encoded. Put a comma before an id that is one or two dots."`
}

type resultInput struct {
	ID       string `path:"id" doc:"The batch's id, percent-encoded. Put a comma before an id that is one or two dots."`
	Revision int    `query:"revision" minimum:"1" maximum:"2147483647" doc:"This revision, in place of the one published last."`
}

func (s *Server) getResult(ctx context.Context, in *resultInput) (*answer, error) {
	var noQueue error
	if in.Revision == 0 { // the queue comes first: what leaves it meanwhile is in the database by then
		var coming map[string]dispatch.Entry
		noQueue = s.queueUp()
		if noQueue == nil {
			coming, noQueue = s.Dispatch.Coming(ctx, in.ID)
		}
		if entry, found := coming[in.ID]; found {
			return &answer{http.StatusAccepted, APIAddress(in.ID, ""), entry}, nil
		}
	}
	if noQueue != nil { // the stored result may not be the last word
		return nil, noQueue
	}
	stored, err := s.Dispatch.Store.Result(ctx, in.ID, in.Revision)
	if err == nil {
		return &answer{Status: http.StatusOK, Body: dispatch.Announcement(stored)}, nil
	}
	if !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	switch last, _ := s.Dispatch.Store.List(ctx, store.Filter{BatchIDs: []string{in.ID}}); { // it fails on an id that the database cannot hold
	case len(last) > 0 && last[0].Status == store.Withdrawn:
		return nil, Refuse(http.StatusGone, "Batch %.100q was withdrawn. Submitting it again brings it back.", in.ID)
	case in.Revision > 0:
		return nil, Refuse(http.StatusNotFound, "No result is stored for revision %d of batch %.100q.", in.Revision, in.ID)
	}
	return nil, unknownBatch(in.ID)
}

func (s *Server) withdrawBatch(ctx context.Context, in *idInput) (*struct{}, error) {
	return nil, s.withdraw(ctx, in.ID)
}
