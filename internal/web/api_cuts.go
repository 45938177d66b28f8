package web

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

const cutsPath = "/api/batches/{id}/cuts"

// mountCuts comes after the schemas of answers are opened to more fields: a misspelt count must be refused.
func (s *Server) mountCuts(api huma.API) {
	schemas := api.OpenAPI().Components.Schemas
	receipt := schemaOf[cutReceipt](schemas)
	register(s, api, s.recordCut, huma.Operation{
		OperationID: "record-cut", Method: http.MethodPost, Path: cutsPath, Summary: "Record raw rolls as cut",
		Description:   "It changes no revision. Every later one holds these rolls as cut.",
		DefaultStatus: http.StatusCreated,
		Responses: map[string]*huma.Response{
			"201": jsonResponse("The rolls are recorded.", receipt),
			"200": jsonResponse("The key was seen before, and counts once. This is its entry.", receipt),
		},
		Errors: []int{http.StatusNotFound, http.StatusConflict},
	})
	register(s, api, s.listCuts, huma.Operation{
		OperationID: "list-cuts", Method: http.MethodGet, Path: cutsPath, Summary: "Read what has been cut, and what is left",
		Errors: []int{http.StatusNotFound},
	})
	for _, answer := range []*huma.Schema{receipt, schemaOf[cutList](schemas), schemaOf[CutEntry](schemas), schemaOf[cutPattern](schemas)} {
		schemas.SchemaFromRef(answer.Ref).AdditionalProperties = true
	}
	s.Allow(people.RecordCuts, "POST "+cutsPath)
	s.Allow(people.SeeFloor, "GET "+cutsPath)
}

type cutRequest struct {
	Key      string `json:"key,omitempty" example:"w2-8841" doc:"The sender's name for this entry, which makes it safe to send again."`
	Revision *int   `json:"revision,omitempty" minimum:"1" doc:"The revision whose plan was cut. Default: the plan in force."`
	Pattern  int    `json:"pattern" minimum:"1" doc:"The pattern's position in that plan, from 1."`
	Rolls    *int   `json:"rolls,omitempty" minimum:"1" doc:"Raw rolls. Default: all that the pattern has left."`
	Undo     bool   `json:"undo,omitempty" doc:"Take the rolls back, by default all that are recorded of the pattern."`
}

type cutInput struct {
	ID   string `path:"id" doc:"The batch's id, percent-encoded."`
	Body cutRequest
}

// CutEntry is exported, as the description leaves out the fields of any other embedded struct.
type CutEntry struct {
	Entry    int          `json:"entry" doc:"Its number in the batch's record, from 1."`
	Key      string       `json:"key,omitempty"`
	Revision int          `json:"revision,omitempty" doc:"Absent, like pattern, for a plan that had not been accepted."`
	Pattern  int          `json:"pattern,omitempty"`
	Machine  string       `json:"machine,omitempty"`
	Stock    string       `json:"stock"`
	Rolls    int          `json:"rolls" doc:"Negative in a correction."`
	Pieces   []trim.Piece `json:"pieces" nullable:"false"`
	At       time.Time    `json:"cut_at"`
	By       string       `json:"cut_by,omitempty"`
}

func newCutEntry(e cuts.Entry) CutEntry {
	return CutEntry{
		Entry: e.Number, Key: e.Key, Revision: e.Revision, Pattern: e.Position, At: e.At.UTC(), By: e.By,
		Machine: e.Pattern.Machine, Stock: e.Pattern.Stock, Rolls: e.Pattern.Rolls, Pieces: e.Pattern.Pieces,
	}
}

type cutReceipt struct {
	CutEntry
	Left    int  `json:"left" doc:"Raw rolls that the pattern has left."`
	InForce int  `json:"revision_in_force" doc:"If this is not the revision that was sent, the plan has changed: read it again."`
	Lacking bool `json:"needs_planning" doc:"The plan in force lacks a roll that has been cut."`
}

type cutOutput struct {
	Status int
	Body   cutReceipt
}

var statusOfTick = map[message.Kind]int{
	cuts.TooMany:       http.StatusConflict,
	cuts.NoSuchPattern: http.StatusNotFound,
	cuts.BadTick:       http.StatusBadRequest,
}

func (s *Server) recordCut(ctx context.Context, in *cutInput) (*cutOutput, error) {
	tick := cuts.Tick{BatchID: in.ID, Key: in.Body.Key, By: people.From(ctx).Name, Pattern: in.Body.Pattern, Undo: in.Body.Undo}
	if in.Body.Revision != nil {
		tick.Revision = *in.Body.Revision
	}
	if in.Body.Rolls != nil {
		tick.Rolls = *in.Body.Rolls
	}
	receipt, err := s.Dispatch.Store.RecordCut(ctx, tick)
	status, refused := statusOfTick[cuts.RefusalOf(err)]
	switch {
	case refused:
		return nil, Refuse(status, "Nothing was recorded: %v.", err)
	case errors.Is(err, store.ErrNotFound) && tick.Revision > 0:
		return nil, Refuse(http.StatusNotFound, "No plan is stored for revision %d of batch %.100q.", tick.Revision, in.ID)
	case errors.Is(err, store.ErrNotFound):
		return nil, noPlanInForce(in.ID)
	case err != nil:
		return nil, err
	}
	out := &cutOutput{http.StatusCreated, cutReceipt{newCutEntry(receipt.Entry), receipt.Left, receipt.InForce, receipt.Lacking}}
	if receipt.Repeated {
		out.Status = http.StatusOK
	}
	return out, nil
}

func noPlanInForce(id string) error {
	return Refuse(http.StatusNotFound, "No plan is in force for batch %.100q.", id)
}

type cutPattern struct {
	Pattern int          `json:"pattern" doc:"Its position in the plan, from 1."`
	Machine string       `json:"machine,omitempty"`
	Stock   string       `json:"stock"`
	Pieces  []trim.Piece `json:"pieces" nullable:"false"`
	Rolls   int          `json:"rolls"`
	Left    int          `json:"left"`
}

type cutList struct {
	InForce  int          `json:"revision_in_force"`
	Lacking  bool         `json:"needs_planning" doc:"The plan in force lacks a roll that has been cut."`
	Patterns []cutPattern `json:"patterns" nullable:"false" doc:"Those of the plan in force."`
	Entries  []CutEntry   `json:"entries" nullable:"false"`
}

func (s *Server) listCuts(ctx context.Context, in *idInput) (*struct{ Body cutList }, error) {
	progress, err := s.Dispatch.Store.Progress(ctx, in.ID, 0)
	if errors.Is(err, store.ErrNotFound) {
		return nil, noPlanInForce(in.ID)
	}
	if err != nil {
		return nil, err
	}
	list := cutList{InForce: progress.Revision, Lacking: len(progress.Lacking) > 0, Patterns: []cutPattern{}, Entries: []CutEntry{}}
	for i, p := range progress.Plan.Patterns {
		list.Patterns = append(list.Patterns, cutPattern{i + 1, p.Machine, p.Stock, p.Pieces, p.Rolls, progress.Left(i)})
	}
	for _, entry := range progress.Record {
		list.Entries = append(list.Entries, newCutEntry(entry))
	}
	return &struct{ Body cutList }{list}, nil
}
