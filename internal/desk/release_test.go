package desk_test

import (
	"bytes"
	"os"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/desk"
)

func TestWhatTheLastReleaseStoredOpensWhole(t *testing.T) {
	r := newRig(t)
	ctx := t.Context()
	rows, err := os.ReadFile("testdata/d991115.sql")
	must(t, err)
	conn, err := pgx.Connect(ctx, r.databaseURL)
	must(t, err)
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, string(rows))
	must(t, err)

	state := r.open("monday")
	if got := spell(state); got != "1×AA locked, 2×AA locked, 2×BB" {
		t.Errorf("the plan is %s", got)
	}
	solved, err := r.Origin(ctx, state)
	must(t, err)
	draft, err := r.Draft(ctx, state.Step.Draft)
	must(t, err)
	read := draft.Read()
	if len(read.Batches) != 1 || !bytes.Equal(read.Batches[0].Canonical(), solved.Batch.Canonical()) {
		t.Fatalf("the draft gives %+v (%v), and gave %s", read.Batches, read.Account.Err(), solved.Batch.Canonical())
	}

	next, err := r.CreateDraft(ctx, desk.NewDraft{Orders: draft.Orders})
	must(t, err)
	if batches := next.Read().Batches; len(batches) != 1 || batches[0].MinPieces != 2 || batches[0].Kerf != solved.Batch.Kerf {
		t.Errorf("with the corrections and the saved machine, the next file gives %+v", batches)
	}

	edited := r.edit("monday", desk.Unlock{Pattern: 1})
	if got := spell(edited); got != "1×AA locked, 2×AA, 2×BB" || edited.Step.Plan.Bound == nil {
		t.Errorf("an edit gives %s, with the bound %v", got, edited.Step.Plan.Bound)
	}
	must(t, r.Accept(ctx, edited.Version()))
}
