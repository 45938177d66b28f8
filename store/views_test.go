package store

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/people"
)

const viewColumns = `
	FROM pg_class v JOIN pg_attribute a ON a.attrelid = v.oid AND a.attnum > 0
	WHERE v.relkind = 'v' AND v.relnamespace = 'deckle'::regnamespace`

func TestEveryViewIsExplainedAndExact(t *testing.T) {
	s := migrated(t)
	expectRows(t, s, `SELECT v.relname, a.attname`+viewColumns+`
		AND (obj_description(v.oid, 'pg_class') IS NULL OR col_description(v.oid, a.attnum) IS NULL)`)
	expectRows(t, s, `SELECT v.relname, a.attname`+viewColumns+` AND a.atttypid IN ('float4'::regtype, 'float8'::regtype)`)
}

func TestEveryViewRefusesWritesEvenFromItsOwner(t *testing.T) {
	s := migrated(t)
	storeCoils(t, s, "coils", `{"trim_percent": 20}`)
	for _, line := range textRows(t, s, `SELECT v.relname, a.attname`+viewColumns+` AND a.attnum = 1`) {
		view, column, _ := strings.Cut(line, "|")
		for _, statement := range []string{
			`DELETE FROM deckle.%s WHERE %s IS NOT NULL`, `UPDATE deckle.%s SET %s = NULL`, `INSERT INTO deckle.%s (%s) VALUES (NULL)`,
		} {
			_, err := s.pool.Exec(t.Context(), fmt.Sprintf(statement, view, column))
			if err == nil || !strings.Contains(err.Error(), "is read-only") {
				t.Errorf("%s: %v", fmt.Sprintf(statement, view, column), err)
			}
		}
	}
}

func TestSolverPerformanceCountsCurrentRevisions(t *testing.T) {
	s := migrated(t)
	for i, id := range []string{"a", "a", "b", "c"} {
		storePlan(t, s, sixOf30(id, 40+i, ""), cutInto(2, 3, "a"))
	}
	storePlan(t, s, sixOf30("d", 40, `, "method": "assignment"`))
	textRows(t, s, `UPDATE deckle.revision SET gap = id / 100.0, nodes = 10 * id, seconds = id, queue_wait_seconds = 2 * id`)
	expectRows(t, s, `
		SELECT method, batches, feasible, infeasible, mean_gap::float, max_gap::float, mean_nodes::float,
		       mean_seconds::float, p95_seconds, mean_queue_wait_seconds::float
		FROM deckle.solver_performance ORDER BY method`,
		"assignment|1|0|1|0.05|0.05|50|5|5|10", "auto|3|3|0|0.03|0.04|30|3|4|6")
}

// TestTheAnalystsPage follows docs/analysts.md: it makes the role as told
// there, and runs every query as that role.
func TestTheAnalystsPage(t *testing.T) {
	page, err := os.ReadFile("../docs/analysts.md")
	mustNot(t, err)
	admin := migrated(t)
	fillMill(t, admin)
	storeCoils(t, admin, "coils", `{"trim_percent": 20}`)
	storeAlternatives(t, admin)
	mustNot(t, admin.Accounts().Note(t.Context(), people.SharedPlanner, people.Submitted, "coils"))
	storeAwkward(t, admin, "morning", "", 10)
	mustRecord(t, admin, cuts.Tick{BatchID: "morning", Pattern: 1, Rolls: 4, By: "day-shift"})
	storeAwkward(t, admin, "noon", `, "labels": {"continues": "morning"}`, 6)
	textRows(t, admin, `UPDATE deckle.revision SET accepted_by = 'planner' WHERE batch_id = 'noon'`)
	storePlan(t, admin, `{"id": "late", "stock": [{"id": "s", "width": 100}],
		"orders": [{"id": "a", "width": 30, "min": 6, "due": "2026-06-01T06:10:00Z"}],
		"schedule": {"start": "2026-06-01T06:00:00Z", "minutes_per_roll": 20, "minutes_per_change": 5}}`, cutInto(2, 3, "a"))

	config := admin.pool.Config().ConnConfig
	role := config.Database + "_analyst" // roles belong to the whole server
	analyst := connectTo(t, fmt.Sprintf("host=%s port=%d dbname=%s user=%s password=change-me",
		config.Host, config.Port, config.Database, role))
	blocks := regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) < 6 {
		t.Fatalf("the page has only %d blocks of SQL", len(blocks))
	}
	_, err = admin.pool.Exec(t.Context(), strings.ReplaceAll(blocks[0][1], "deckle_analyst", role))
	mustNot(t, err)
	for _, query := range blocks[1:] {
		if len(textRows(t, analyst, query[1])) == 0 {
			t.Errorf("no rows from:\n%s", query[1])
		}
	}
	_, err = analyst.Study(t.Context(), manual.Scope{}, manual.Month)
	mustNot(t, err)
	_, err = analyst.Timeline(t.Context(), "morning")
	mustNot(t, err)
	_, err = analyst.Baselines(t.Context())
	mustNot(t, err)
	_, err = analyst.Outlook(t.Context(), []Message{published("b", 1, 1)})
	mustNot(t, err)
	entries, err := analyst.List(t.Context(), Filter{})
	mustNot(t, err)
	for _, entry := range entries {
		stored, err := analyst.Result(t.Context(), entry.BatchID, 0)
		mustNot(t, err)
		_, err = analyst.ManualFigure(t.Context(), stored)
		mustNot(t, err)
	}

	forbidden := []string{
		`DELETE FROM deckle.results`, `UPDATE deckle.baselines SET trim_percent = 0`,
		`CREATE TABLE deckle.mine ()`, `CALL deckle.grant_views('` + role + `')`,
	}
	for _, table := range textRows(t, admin, `SELECT tablename FROM pg_tables WHERE schemaname = 'deckle'`) {
		forbidden = append(forbidden, `SELECT FROM deckle.`+table)
	}
	for _, statement := range forbidden {
		const insufficientPrivilege = "42501"
		_, err := analyst.pool.Exec(t.Context(), statement)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || refusal.Code != insufficientPrivilege {
			t.Errorf("%s: %v", statement, err)
		}
	}
	for _, view := range textRows(t, admin, `SELECT viewname FROM pg_views WHERE schemaname = 'deckle'`) {
		if len(textRows(t, analyst, `SELECT * FROM deckle.`+view)) == 0 {
			t.Errorf("the role sees nothing in %s", view)
		}
		if !strings.Contains(string(page), "`deckle."+view+"`") {
			t.Errorf("the page does not describe %s", view)
		}
	}
}
