package highs_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/internal/solvetest"
)

func newModel(t testing.TB) *highs.Model {
	t.Helper()
	solvetest.LoadHiGHS(t)
	m := highs.New()
	t.Cleanup(m.Close)
	return m
}

// textbook is: maximise 5x + 4y with 6x + 4y ≤ 24 and x + 2y ≤ 6.
func textbook(t testing.TB) *highs.Model {
	t.Helper()
	m := newModel(t)
	m.AddRow(-highs.Inf, 24, nil, nil)
	m.AddRow(-highs.Inf, 6, nil, nil)
	m.AddColumn(5, 0, highs.Inf, []int32{0, 1}, []float64{6, 1})
	m.AddColumn(4, 0, highs.Inf, []int32{0, 1}, []float64{4, 2})
	return m
}

// marketSplit is a MIP with easy solutions and a proof far out of reach.
func marketSplit(t *testing.T) *highs.Model {
	t.Helper()
	const (
		rows    = 6
		columns = 50
	)
	m := newModel(t)
	random := rand.New(rand.NewPCG(1, 1))
	index := []int32{0, 1, 2, 3, 4, 5}
	for row := range rows {
		m.AddRow(1250, 1250, nil, nil)
		m.AddColumn(-1, 0, highs.Inf, index[row:row+1], []float64{1})
	}
	for range columns {
		weights := make([]float64, rows)
		for i := range weights {
			weights[i] = float64(random.IntN(100))
		}
		m.SetInteger(m.AddColumn(0, 0, 1, index, weights))
	}
	return m
}

func run(ctx context.Context, t *testing.T, m *highs.Model, want highs.Status) {
	t.Helper()
	if got, err := m.Run(ctx); got != want || err != nil {
		t.Errorf("Run = %v, %v; want %v", got, err, want)
	}
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func optimum(t *testing.T, m *highs.Model, want float64) {
	t.Helper()
	run(t.Context(), t, m, highs.Optimal)
	near(t, "objective", []float64{m.Objective()}, want)
}

func TestLPGivesValuesAndDuals(t *testing.T) {
	m := textbook(t)
	m.AddColumn(1, 0, highs.Inf, []int32{0}, []float64{4})
	optimum(t, m, 21)
	near(t, "values", m.Values(nil), 3, 1.5, 0)
	near(t, "duals", m.Duals(nil), 0.75, 0.5)
	if !strings.HasPrefix(highs.Version(), "1.") {
		t.Errorf("Version = %q", highs.Version())
	}
}

func TestEditsTakeEffect(t *testing.T) {
	m := textbook(t)
	m.SetOffset(100)
	optimum(t, m, 121)
	m.AddColumn(3, 0, 2, nil, nil)
	optimum(t, m, 127)
	m.AddRow(5, highs.Inf, []int32{1}, []float64{1})
	run(t.Context(), t, m, highs.Infeasible)
}

func TestMIPReportsSolutionsAndItsBound(t *testing.T) {
	m := textbook(t)
	m.SetInteger(0, 1)
	var last []float64
	m.OnSolution(func(values []float64) { last = append(last[:0], values...) })
	optimum(t, m, 20)
	near(t, "last solution", last, 4, 0)
	near(t, "bound", []float64{m.Bound()}, 20)
}

func TestCancellingStopsAMIPAndKeepsItsSolution(t *testing.T) {
	m := marketSplit(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m.SetOffset(7)
	m.OnProgress(func(progress highs.Progress) {
		if progress.Nodes > 10 && progress.Iterations > 0 && math.Abs(progress.Bound-7) < 1e-6 {
			cancel()
		}
	})
	run(ctx, t, m, highs.Stopped)
	if !m.HasSolution() || m.Nodes() <= 10 {
		t.Errorf("HasSolution = %v after %d nodes", m.HasSolution(), m.Nodes())
	}
}

func TestLimitsStopAMIP(t *testing.T) {
	m := marketSplit(t)
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	run(ctx, t, m, highs.Stopped)

	m.SetInt("mip_max_nodes", 0)
	run(t.Context(), t, m, highs.Stopped)
}

func TestRunReportsARefusedEdit(t *testing.T) {
	m := textbook(t)
	m.SetInt("no_such_option", 1)
	if _, err := m.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "no_such_option") {
		t.Errorf("Run = %v, want the option's name", err)
	}
}

func TestAnUnknownPreferenceIsIgnored(t *testing.T) {
	m := textbook(t)
	m.Prefer("no_such_option", "1")
	m.Minimise()
	optimum(t, m, 0)
}

func TestModelsRunSideBySide(t *testing.T) {
	var group sync.WaitGroup
	for range 8 {
		m := textbook(t)
		group.Go(func() {
			for i := range 20 {
				if i == 10 {
					m.SetInteger(0, 1)
				}
				m.SetOffset(float64(i))
				optimum(t, m, float64(21+i-i/10))
			}
		})
	}
	group.Wait()
}

func TestWriteUsesTheNames(t *testing.T) {
	m := textbook(t)
	for i, name := range []string{"first", "second"} {
		m.NameColumn(i, name+"_column")
		m.NameRow(i, name+"_row")
	}
	for _, name := range []string{"model.lp", "model.mps"} {
		path := filepath.Join(t.TempDir(), name)
		if err := m.Write(path); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(path)
		if err != nil || !strings.Contains(string(text), "second_column") || !strings.Contains(string(text), "first_row") {
			t.Errorf("%s: %v\n%s", name, err, text)
		}
	}
}
