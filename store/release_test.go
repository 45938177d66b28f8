package store

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/trim"
)

// released returns a store on what the last release wrote, not yet migrated.
// Like that release, it sends UTF-8 without saying so.
func released(t *testing.T, encoding string) *Store {
	t.Helper()
	dump, err := os.ReadFile("testdata/48388d7.sql")
	mustNot(t, err)
	url := localtest.DatabaseIn(t, encoding)
	conn, err := pgx.Connect(t.Context(), url)
	mustNot(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), string(dump))
	mustNot(t, err)
	return connectTo(t, url)
}

func mustMigrate(t *testing.T, s *Store) {
	t.Helper()
	_, err := s.Migrate(t.Context())
	mustNot(t, err)
}

func TestTheLastReleasesViewsKeepTheirColumnsAndFigures(t *testing.T) {
	s := released(t, "UTF8")
	const columns = `SELECT v.relname, a.attnum, a.attname, a.atttypid` + viewColumns
	textRows(t, s, `CREATE TABLE public.columns AS `+columns)
	views := textRows(t, s, `SELECT viewname FROM pg_views WHERE schemaname = 'deckle'`)
	for _, view := range views {
		textRows(t, s, fmt.Sprintf(`CREATE TABLE public.%[1]s AS TABLE deckle.%[1]s`, view))
	}
	textRows(t, s, `CREATE VIEW public.an_analysts AS TABLE deckle.order_fulfilment`) // which a DROP would take along
	mustMigrate(t, s)

	expectRows(t, s, `TABLE columns EXCEPT `+columns)
	for _, view := range views {
		names := textRows(t, s, `SELECT quote_ident(attname) FROM columns WHERE relname = $1 ORDER BY attnum`, view)
		now := fmt.Sprintf(`SELECT %s FROM deckle.%s`, strings.Join(names, ", "), view)
		expectRows(t, s, fmt.Sprintf(`(TABLE public.%[1]s EXCEPT ALL %[2]s) UNION ALL (%[2]s EXCEPT ALL TABLE public.%[1]s)`, view, now))
		expectRows(t, s, `SELECT count(*) > 0 FROM public.`+view, "t")
	}
	expectRows(t, s, `
		SELECT material_unit, material_amount, trim_amount, trim_kg, (SELECT sum(trim_kg) FROM deckle.patterns p WHERE p.batch_id = m.batch_id)
		FROM deckle.trim_by_machine m WHERE batch_id = 'Müller'`, "mm|4000|690|55.2|55.2")
}

func TestTheLastReleasesBatchesOpenAndAreKnownAgain(t *testing.T) {
	for _, encoding := range []string{"UTF8", "LATIN1"} {
		s := released(t, encoding)
		role := s.pool.Config().ConnConfig.Database + "_analyst"
		textRows(t, s, fmt.Sprintf(`CREATE ROLE %[1]s; CALL deckle.grant_views('%[1]s')`, role))
		mustMigrate(t, s)
		expectRows(t, s, `SELECT viewname FROM pg_views WHERE schemaname = 'deckle' AND NOT has_table_privilege('`+role+`', schemaname || '.' || viewname, 'SELECT')`)
		expectRows(t, s, `SELECT batch_id FROM deckle.results WHERE currency = 'EUR'`, "Müller")

		for i, id := range []string{"Müller", "inches", "baseline", "alone"} {
			stored, err := s.Result(t.Context(), id, 0)
			mustNot(t, err)
			mustNot(t, trim.Check(stored.Batch, stored.Plan))
			plan, err := json.Marshal(stored.Plan)
			mustNot(t, err)
			expectRows(t, s, `SELECT batch, plan FROM deckle.plans WHERE is_current AND batch_id = '`+id+`'`, string(stored.Batch.Canonical())+"|"+string(plan))
			again := Message{BatchID: id, Batch: stored.Batch, Published: epoch.AddDate(100, 0, 0), Sequence: uint64(i)}
			if answer := mustClaim(t, s, again).Answer; answer == nil || answer.Revision != stored.Revision {
				t.Errorf("%s in %s is no duplicate of itself: %+v", id, encoding, answer)
			}
		}
		study, err := s.Study(t.Context(), Scope{}, Month)
		mustNot(t, err)
		total := study.Total()
		if got := fmt.Sprintf("%.3f %.3f %.3f", *total.TrimPercent(), *total.ManualTrimPercent(), *total.PointsSaved()); got != "8.807 10.784 1.977" {
			t.Errorf("the report, which gave 8.807 10.784 1.977, gives %s", got)
		}
	}
}
