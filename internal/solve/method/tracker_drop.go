package method

import (
	"cmp"
	"log/slog"
	"runtime/debug"
	"testing"
)

// maxDropReports keeps a search that finds the same bad plan again and again from flooding the log.
const maxDropReports = 10

// LogDropped returns the usual OnDropped, which writes a warning to the log; nil
// means slog's default. A drop is always a bug in the solver, so in Deckle's own
// tests it panics instead. Thus no test that solves, in any package, can miss one.
func LogDropped(log *slog.Logger) func(error) {
	return func(err error) {
		if testing.Testing() && mainModule() == ownModule {
			panic(err)
		}
		cmp.Or(log, slog.Default()).Warn("the solver dropped a result of its own and goes on; please report this batch", "cause", err)
	}
}

const ownModule = "github.com/deckle/deckle"

// mainModule returns the module that the running program or test belongs to. That is
// not ownModule in the tests of a program that imports Deckle. Tests replace it.
var mainModule = func() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		return build.Main.Path
	}
	return ""
}

// drop ends the tracker's trust in proofs, and reports why.
func (t *Tracker) drop(cause error) {
	t.mu.Lock()
	t.distrusted = true
	t.mu.Unlock()
	t.reportDrop(cause)
}

// reportDrop calls OnDropped of the solve's main tracker, which counts the reports.
func (t *Tracker) reportDrop(cause error) {
	if t.parent != nil {
		t.parent.reportDrop(cause)
		return
	}
	t.mu.Lock()
	t.dropReports++
	tooMany := t.dropReports > maxDropReports
	t.mu.Unlock()
	switch {
	case tooMany:
	case t.OnDropped != nil:
		t.OnDropped(cause)
	default:
		LogDropped(nil)(cause)
	}
}
