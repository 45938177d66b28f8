package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/solvetest"
)

func TestFromManualFiguresToTheReport(t *testing.T) {
	settings := []string{
		"DECKLE_DATABASE_URL=" + localtest.Database(t), "DECKLE_NATS_URL=" + localtest.NATS(t).URL,
		"DECKLE_HIGHS_LIBRARY=" + solvetest.Library(t), "DECKLE_TIME_LIMIT=2m", "GORACE=atexit_sleep_ms=0",
	}
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/history.txtar"},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, settings...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}
