package lns

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deckle/deckle/internal/solve/auto/effort"
	"github.com/deckle/deckle/internal/solve/method"
)

// solved returns searches that have an incumbent: by runs, by rolls, and on coils.
func solved(t *testing.T) map[string]*Search {
	t.Helper()
	searches := map[string]*Search{}
	for _, name := range []string{"mill/film-1", "field/forty-nine-widths", "large-books/coils-2"} {
		s := newSearch(t, example(t, name), everyHeuristic(), 0)
		s.Construct()
		if !s.Best.Found() {
			s.Improve(2000 * effort.Millisecond)
		}
		incumbent(t, s)
		searches[name] = s
	}
	return searches
}

func TestDestroyFreesAsManySettingsAsAskedAndLosesNoRoll(t *testing.T) {
	for name, s := range solved(t) {
		settings := len(s.Best.Runs.BySetting())
		for count := 1; count <= settings+2; count++ {
			d := s.destroy(s.Best.Runs, count)
			if diff := cmp.Diff(s.Best.Runs, slices.Concat(d.kept, d.freed).Merged()); diff != "" {
				t.Fatalf("%s, freeing %d:\n%s", name, count, diff)
			}
			if freed := len(d.freed.BySetting()); freed != min(count, settings) {
				t.Errorf("%s: %d of %d settings are freed, want %d", name, freed, settings, count)
			}
			kept := len(d.kept.BySetting())
			if s.problem.CountsSettings && kept != max(0, settings-count) {
				t.Errorf("%s: %d of %d settings are kept beside %d, so one is freed in part", name, kept, settings, count)
			}
		}
	}
}

func TestTheFreedRunsSolveTheResidualProblem(t *testing.T) {
	for name, s := range solved(t) {
		for count := 1; count < 10; count++ {
			d := s.destroy(s.Best.Runs, count)
			rest := s.newResidual(d, 0)
			var own method.Solution
			for _, run := range d.freed {
				run.Setting = rest.restriction.FromWhole(run.Setting)
				run.Lanes = rest.restriction.FromWhole(run.Lanes)
				own = append(own, run)
			}
			p := rest.restriction.Subproblem
			if count == 1 && len(p.Items) >= len(s.problem.Items) {
				t.Errorf("%s: one setting leaves all %d items", name, len(p.Items))
			}
			if end := p.After(own); !end.WithinLimits() || end.UnmetSize() > 0 {
				t.Errorf("%s, freeing %d: within limits %v, lacking %v", name, count, end.WithinLimits(), end.UnmetSize())
			}
			if diff := cmp.Diff(s.Best.Runs, rest.withKept(own)); diff != "" {
				t.Errorf("%s, freeing %d:\n%s", name, count, diff)
			}
		}
	}
}
