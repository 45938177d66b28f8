package store

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

var benchBatches = flag.Int("batches", 1_000_000, "how many batches BenchmarkViews stores")

// Five years of eight machines and five grades. One batch in ten has a second
// revision, half have a manual figure, and baselines cover most of the rest.
const manyBatchesSQL = `
	INSERT INTO deckle.revision (
		batch_key, batch_id, revision, is_current, date, labels, unit, currency, status, method,
		profit, revenue, stock_cost, changeover_cost, disposal_cost, rolls, changes, knife_moves,
		material, trim, trim_percent, material_mm, trim_mm, material_kg, trim_kg,
		bound, gap, relaxed_profit, nodes, seconds, deckle_version, highs_version, published_at)
	SELECT sha256(id::bytea), id, revision, revision = last, date '2021-01-01' + (n::bigint * 1826 / (%[1]d + 1))::int,
		jsonb_build_object('machine', 'PM' || n %% 8, 'grade', 'G' || n %% 5), 'mm', 'EUR',
		CASE WHEN n %% 7 = 0 THEN 'feasible' ELSE 'optimal' END, 'auto',
		3111.25, 7746.25, 4635, 0, 0, rolls, 6, 20,
		material, lost, (100 * lost::float / material)::numeric, material, lost, material * 0.4, lost * 0.4,
		3111.25, CASE WHEN n %% 7 = 0 THEN n %% 499 * 0.0001 ELSE 0 END, 3120.5, n %% 1000, 0.25, 'bench', 'bench', now()
	FROM generate_series(1, %[1]d) n,
		LATERAL (SELECT 'batch-' || n AS id, 1 + (n %% 10 = 0)::int AS last, 5 + n %% 97 AS rolls) a,
		LATERAL (SELECT rolls * 3600 AS material, rolls * (10 + n %% 89) + n %% 13 AS lost) b,
		generate_series(1, last) revision;
	INSERT INTO deckle.revision_manual (revision_id, source, trim_percent, profit)
	SELECT id, 'import', 4 + id %% 31 * 0.1, CASE WHEN id %% 6 = 0 THEN 2900 END FROM deckle.revision WHERE id %% 2 = 0`

func storeMany(t testing.TB, batches int) *Store {
	t.Helper()
	s := migrated(t)
	for year := 2021; year <= 2025; year++ {
		for machine := range 6 {
			scope, err := manual.ParseScope(fmt.Sprint(year), fmt.Sprint(year), []string{fmt.Sprint("machine=PM", machine)})
			mustNot(t, err)
			mustNot(t, s.SetBaseline(t.Context(), scope, trim.NewDecimal(55, 1)))
		}
	}
	for _, sql := range []string{fmt.Sprintf(manyBatchesSQL, batches), `VACUUM ANALYZE`} {
		_, err := s.pool.Exec(t.Context(), sql)
		mustNot(t, err)
	}
	return s
}

func expectIndexedLookUps(t testing.TB, s *Store) {
	t.Helper()
	for _, view := range []string{"results", "revisions", "patterns", "order_fulfilment", "trim_comparison", "short_orders", "trim_as_cut"} {
		plan := strings.Join(textRows(t, s, `EXPLAIN SELECT * FROM deckle.`+view+` WHERE batch_id = 'batch-1234'`), "\n")
		if !strings.Contains(plan, "revision_by_batch_id") || strings.Contains(plan, "Seq Scan on revision_manual") ||
			strings.Contains(plan, "Seq Scan on revision ") {
			t.Errorf("a look-up in %s does not go by index:\n%s", view, plan)
		}
		if view != "trim_as_cut" && strings.Contains(plan, "hashed SubPlan") {
			t.Errorf("a look-up in %s reads all continuations:\n%s", view, plan)
		}
	}
}

func TestALookUpUsesAnIndex(t *testing.T) { expectIndexedLookUps(t, storeMany(t, 3000)) }

// BenchmarkViews times the views on a large database. Its yardstick is "scan",
// the cheapest query that reads every batch.
func BenchmarkViews(b *testing.B) {
	s := storeMany(b, *benchBatches)
	expectIndexedLookUps(b, s)
	for _, c := range []struct{ name, sql string }{
		{"scan", `SELECT sum(trim) FROM deckle.results`},
		{"one_batch", `SELECT * FROM deckle.trim_comparison WHERE batch_id = 'batch-1234'`},
		{"trim_by_month", `SELECT * FROM deckle.trim_by_month`},
		{"profit_by_month", `SELECT * FROM deckle.profit_by_month`},
		{"solver_performance", `SELECT * FROM deckle.solver_performance`},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if len(textRows(b, s, c.sql)) == 0 {
					b.Fatal("no rows")
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/op")
		})
	}
	b.Run("report", func(b *testing.B) {
		for b.Loop() {
			_, err := s.Study(b.Context(), manual.Scope{}, manual.Month)
			mustNot(b, err)
		}
		b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/op")
	})
}
