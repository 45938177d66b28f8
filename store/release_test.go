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

// released returns a store on what a release wrote, not yet migrated.
// Like 48388d7, it sends UTF-8 without saying so.
func released(t *testing.T, release, encoding string) *Store {
	t.Helper()
	dump, err := os.ReadFile("testdata/" + release + ".sql")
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

func TestAReleasesViewsKeepTheirColumnsAndFigures(t *testing.T) {
	for _, release := range []string{"48388d7", "d991115"} {
		t.Run(release, func(t *testing.T) {
			s := released(t, release, "UTF8")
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
				names := textRows(t, s, `
					SELECT quote_ident(attname) || CASE WHEN atttypid = 'json'::regtype THEN '::text' ELSE '' END -- json has no equality
					FROM columns WHERE relname = $1 ORDER BY attnum`, view)
				then := fmt.Sprintf(`SELECT %s FROM public.%s`, strings.Join(names, ", "), view)
				now := fmt.Sprintf(`SELECT %s FROM deckle.%s`, strings.Join(names, ", "), view)
				expectRows(t, s, fmt.Sprintf(`(%[1]s EXCEPT ALL %[2]s) UNION ALL (%[2]s EXCEPT ALL %[1]s)`, then, now))
				expectRows(t, s, `SELECT count(*) > 0 FROM public.`+view, "t")
			}
		})
	}
}

func TestAReleasesRowsReachTheViewsThatCameAfterIt(t *testing.T) {
	s := released(t, "48388d7", "UTF8")
	mustMigrate(t, s)
	expectRows(t, s, `
		SELECT material_unit, material_amount, trim_amount, trim_kg, (SELECT sum(trim_kg) FROM deckle.patterns p WHERE p.batch_id = m.batch_id)
		FROM deckle.trim_by_machine m WHERE batch_id = 'Müller'`, "mm|4000|690|55.2|55.2")
}

func TestAReleasesBatchesOpenAndAreKnownAgain(t *testing.T) {
	first := []string{"Müller", "inches", "baseline", "alone"}
	second := []string{"Müller", "steel", "two-slitters", "monday", "kraft-monday", "against-a-manual-plan", "edited"}
	for _, c := range []struct {
		release, encoding string
		batches           []string
		report            string // as that release gave it: trim, manual trim and points saved
	}{
		{"48388d7", "UTF8", first, "8.807 10.784 1.977"},
		{"48388d7", "LATIN1", first, "8.807 10.784 1.977"},
		{"d991115", "UTF8", second, "5.592 10.708 5.054"},
	} {
		t.Run(c.release+" in "+c.encoding, func(t *testing.T) {
			s := released(t, c.release, c.encoding)
			role := s.pool.Config().ConnConfig.Database + "_analyst"
			textRows(t, s, fmt.Sprintf(`CREATE ROLE %[1]s; CALL deckle.grant_views('%[1]s')`, role))
			mustMigrate(t, s)
			expectRows(t, s, `
				SELECT viewname FROM pg_views
				WHERE schemaname = 'deckle' AND NOT has_table_privilege('`+role+`', schemaname || '.' || viewname, 'SELECT')`)
			expectRows(t, s, `SELECT batch_id FROM deckle.results WHERE batch_id LIKE 'M%'`, "Müller")
			for i, id := range c.batches {
				expectKnownAgain(t, s, id, uint64(i))
			}
			study, err := s.Study(t.Context(), Scope{}, Month)
			mustNot(t, err)
			total := study.Total()
			got := fmt.Sprintf("%.3f %.3f %.3f", *total.TrimPercent(), *total.ManualTrimPercent(), *total.PointsSaved())
			if got != c.report {
				t.Errorf("the report, which gave %s, gives %s", c.report, got)
			}
		})
	}
}

func expectKnownAgain(t *testing.T, s *Store, id string, sequence uint64) {
	t.Helper()
	stored, err := s.Result(t.Context(), id, 0)
	mustNot(t, err)
	mustNot(t, trim.Check(stored.Batch, stored.Plan))
	plan, err := json.Marshal(stored.Plan)
	mustNot(t, err)
	documents := string(stored.Batch.Canonical()) + "|" + string(plan)
	expectRows(t, s, `SELECT batch, plan FROM deckle.plans WHERE is_current AND batch_id = '`+id+`'`, documents)
	again := Message{BatchID: id, Batch: stored.Batch, Published: epoch.AddDate(100, 0, 0), Sequence: sequence}
	if answer := mustClaim(t, s, again).Answer; answer == nil || answer.Revision != stored.Revision {
		t.Errorf("%s is no duplicate of itself: %+v", id, answer)
	}
}

// A step that is written again as it was read has lost nothing: no mark, origin or remedy.
func TestAReleasesStepsOpenWhole(t *testing.T) {
	s := released(t, "d991115", "UTF8")
	mustMigrate(t, s)
	for batchID, count := range map[string]int{"shift": 2, "edited": 2, "stuck": 1} {
		headings, err := s.Steps(t.Context(), batchID)
		mustNot(t, err)
		if len(headings) != count {
			t.Errorf("%s has %d steps, want %d", batchID, len(headings), count)
		}
		for _, heading := range headings {
			step, err := s.DeskStep(t.Context(), heading.ID)
			mustNot(t, err)
			setup, err := json.Marshal(step.StepSetup)
			mustNot(t, err)
			outcome, err := json.Marshal(step.StepOutcome)
			mustNot(t, err)
			const documents = `SELECT convert_from(setup, 'UTF8'), convert_from(outcome, 'UTF8') FROM deckle.desk_step WHERE id = `
			expectRows(t, s, fmt.Sprint(documents, heading.ID), string(setup)+"|"+string(outcome))
		}
	}
}
