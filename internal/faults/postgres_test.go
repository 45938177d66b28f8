package faults

import (
	"fmt"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/local/localtest"
)

func TestEveryCommandWorksThroughPgBouncer(t *testing.T) {
	t.Parallel()
	for mode, connections := range map[string]int{"cache_statement": 1, "describe_exec": 3, "exec": 3, "simple_protocol": 3} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			direct := localtest.Database(t)
			r := rigOn(t, localtest.NATS(t).URL, direct)
			r.settings = append(r.settings, "DECKLE_DATABASE_URL="+localtest.PgBouncer(t, direct, connections).URL+"&default_query_exec_mode="+mode)
			migrate := r.run("migrate")
			workers := []*process{r.worker(), r.worker()}
			migrate.expectExit(0)
			labelled := tempFile(t, `{"id": "a", "labels": {"mill": "Müller's"}, "stock": [{"width": 100}], "orders": [{"width": 45, "min": 4}]}`)
			for _, args := range [][]string{
				{"submit", "--wait", tempFile(t, batch("a", 1)), labelled, labelled, tempFile(t, batch("b", 2))},
				{"history", "import", tempFile(t, "batch,stock,rolls,pieces\na,100,4,45\n")},
				{"history", "baseline", "set", "5", "--label", "mill=Müller's"},
				{"show", "a", "b"}, {"report", "--by", "label:mill"}, {"report", "--from", "2020"},
				{"withdraw", "b"}, {"prune", "--before", "9999"}, {"retry"}, {"doctor"},
				{"history", "baseline", "remove", "1"},
			} {
				r.run(args...).expectExit(0)
			}
			r.awaitRows(`SELECT batch_id, labels ->> 'mill', round(points_saved) FROM deckle.trim_comparison`, "a Müller's 45")
			r.run("history", "remove", "a").expectExit(0)
			r.run("submit", tempFile(t, batch("c", 1))).expectExit(0)
			r.expectList("c optimal", "b withdrawn", "a optimal")
			for _, worker := range workers {
				if lines := slices.Concat(worker.stop().logged("cannot", ""), worker.logged("handed back", "")); len(lines) > 0 {
					t.Errorf("a worker had trouble:\n%s", worker.stderr.String())
				}
			}
			r.awaitRows(`
				SELECT count(*) FROM pg_locks JOIN pg_database d ON d.oid = database
				WHERE locktype = 'advisory' AND datname = current_database()`, "0")
		})
	}
}

func TestNoCharacterStopsTheQueue(t *testing.T) {
	t.Parallel()
	for encoding, odd := range map[string]string{"LATIN1": "rejected", "SQL_ASCII": "optimal", "UTF8": "optimal"} {
		t.Run(encoding, func(t *testing.T) {
			t.Parallel()
			url := localtest.DatabaseIn(t, encoding)
			r := rigOn(t, localtest.NATS(t).URL, url+"&client_encoding=UTF8")
			r.settings = append(r.settings, "DECKLE_DATABASE_URL="+url)
			r.worker()
			results := r.listen()
			for _, c := range []struct{ id, data, status string }{
				{"紙", batch("紙", 1), odd},
				{"line\u2028break", batch("line\u2028break", 1), odd},
				{`\u2028`, batch(`\u2028`, 1), "optimal"},
				{"label", `{"id": "label", "labels": {"a": "🧻\u2029"}, "stock": [{"width": 9}], "orders": [{"width": 9, "min": 1}]}`, odd},
				{"fault", `{"id": "fault", "紙\u2028": 1}`, "rejected"},
				{"Müller", batch("Müller", 1), "optimal"},
			} {
				r.publish(c.data)
				if plan := r.hear(results).Plan; plan.BatchID != c.id || string(plan.Status) != c.status {
					t.Errorf("%q was answered as %q, %s: %s", c.id, plan.BatchID, plan.Status, plan.Reason)
				}
			}
			r.awaitRows(`SELECT batch_id FROM deckle.results WHERE batch_id LIKE 'M%'`, "Müller")
			expectText(t, &r.run("show", "Müller").expectExit(0).stdout, "Müller")
			expectText(t, &r.run("show", "--json", "紙").stdout, `"batch_id":"紙"`)
			if encoding == "LATIN1" {
				expectText(t, &r.run("doctor").expectExit(0).stdout, "its encoding is LATIN1")
			}
		})
	}
}

func TestABatchThatTheDatabaseKeepsRefusingFailsAndTheRestGoOn(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker().awaitReady()
	r.exec(`ALTER TABLE deckle.revision_pattern ADD CONSTRAINT operators CHECK (rolls <> 13)`)
	for i, id := range []string{"a", "b", "c"} {
		r.publish(batch(id, 13+i))
	}
	r.expectEnd("a 1 failed 0 current", "b 1 optimal 14 1 current", "c 1 optimal 15 1 current")
	r.exec(`ALTER TABLE deckle.revision_pattern DROP CONSTRAINT operators`)
	r.run("retry").expectExit(0)
	r.awaitRows(`SELECT status FROM deckle.results WHERE batch_id = 'a'`, "optimal")
}

func TestAWorkerThatCanStoreNothingIsNotReadyAndLosesNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.worker().awaitReady()
	r.exec(`ALTER TABLE deckle.revision_document RENAME TO elsewhere`)
	r.publish(batch("b", 4))
	worker.awaitPage("/readyz", "a result cannot be stored")
	r.exec(`ALTER TABLE deckle.elsewhere RENAME TO revision_document`)
	r.expectEnd("b 1 optimal 4 1 current")
	worker.awaitReady()

	r.exec(`ALTER TABLE deckle.message RENAME TO elsewhere`)
	r.publish(batch("b", 5))
	worker.awaitPage("/readyz", "waiting for Postgres")
	r.exec(`ALTER TABLE deckle.elsewhere RENAME TO message`)
	r.expectEnd("b 1 optimal 4 1", "b 2 optimal 5 1 current")
	worker.awaitReady()
}

// The operators' page says which of libpq's options work.
func TestOptionsOfTheDatabaseURL(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	url := localtest.Database(t)
	for option, exit := range map[string]int{
		"connect_timeout=9": 0, "application_name=x": 0, "target_session_attrs=read-write": 0, "options=-c%20work_mem%3D8MB": 0,
		"statement_timeout=60s": 0, "pool_max_conns=2": 0, "keepalives=1": 1, "hostaddr=127.0.0.1": 1,
		"tcp_user_timeout=9000": 0, "gssencmode=disable": 1,
	} {
		if got := start(t, append(r.settings, fmt.Sprintf("DECKLE_DATABASE_URL=%s&%s", url, option)), "migrate").exitCode(); got != exit {
			t.Errorf("with %s the exit code is %d", option, got)
		}
	}
}
