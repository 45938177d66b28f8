package faults

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
)

func dated(id, date string, rolls int) string {
	return strings.Replace(batch(id, rolls), "{", `{"date": "`+date+`", "labels": {"day": "`+date+`"}, `, 1)
}

func TestListAndShowFollowABatchThroughItsLife(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker, release := r.busyWorker(dated("a", "2026-05-01", 4))
	r.publish(dated("b", "2026-06-01", 1))
	r.publish(`{"id": "bad"}`)
	r.expectList("bad waiting", "b waiting", "a solving")
	for id, want := range map[string]string{"a": "it is being solved", "b": "it is waiting for a worker", "c": "the id is unknown"} {
		expectText(t, &r.run("show", id).expectExit(2).stderr, want)
	}
	release()
	r.expectList("bad rejected", "b optimal", "a optimal")
	worker.stop()

	r.publish(dated("a", "2026-05-01", 5))
	r.publish(dated("b", "2026-06-01", 1)) // a duplicate changes nothing
	r.expectList("a waiting", "bad rejected", "b optimal")
	expectText(t, &r.run("show", "a").expectExit(0).stderr, `A newer revision of "a" is on its way`)
	if said := r.run("show", "b").expectExit(0).stderr.String(); said != "" {
		t.Errorf("show said %s", said)
	}
	for flags, want := range map[string][]string{
		"--status=waiting": {"a waiting"}, "--status=OPTIMAL": {"b optimal"}, "--limit=2": {"a waiting", "bad rejected"},
		"--to=2026-05": {"a waiting"}, "--label=day=2026-06-01": {"b optimal"}, "--status=solving": nil,
	} {
		if got := r.list(flags); !slices.Equal(got, want) {
			t.Errorf("%s listed %q", flags, got)
		}
	}
	r.run("list", "--status=done").expectExit(2)

	r.settings = append(r.settings, "DECKLE_NATS_URL="+stoppedNATS(t))
	expectText(t, &r.run("list").expectExit(0).stderr, "only the stored batches")
	expectText(t, &r.run("show", "c").expectExit(2).stderr, "cannot tell what is waiting")
	r.run("withdraw", "a").expectExit(1)
}

func stoppedNATS(t *testing.T) (url string) {
	t.Helper()
	server := localtest.NATS(t)
	server.Stop()
	return server.URL
}

func TestUrgentBatchesGoFirstAndStarveNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.settings = append(r.settings, neverRedeliver)
	r.run("submit", tempFile(t, batch("o1", 1)), tempFile(t, batch("o2", 1)), tempFile(t, batch("both", 4))).expectExit(0)
	r.publishOn(queue.UrgentSubject, batch("both", 5))
	for i := 2; i <= 9; i++ {
		r.publishOn(queue.UrgentSubject, batch(fmt.Sprint("u", i), 1))
	}
	results := r.listen()
	r.worker()
	var order []string
	for range 12 {
		order = append(order, r.hear(results).Plan.BatchID)
	}
	if got := strings.Join(order, " "); got != "both u2 u3 u4 o1 u5 u6 u7 u8 o2 u9 both" {
		t.Errorf("answered in the order %s", got)
	}
	r.awaitRows(`SELECT revision, rolls, is_current FROM deckle.revisions WHERE batch_id = 'both' ORDER BY 1`, "1 4 false", "2 5 true")
}

func TestAnUrgentBatchTakesTheNextFreeSlot(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	_, release := r.busyWorker(batch("long", 1), neverRedeliver)
	results := r.listen()
	r.publish(batch("backlog", 1))
	r.run("submit", "--urgent", tempFile(t, batch("rush", 1))).expectExit(0)
	expectText(t, &r.run("list").expectExit(0).stdout, "waiting, urgent")
	release()
	r.hear(results)
	if next := r.hear(results); next.Plan.BatchID != "rush" || !next.Urgent {
		t.Errorf("next came %s, %+v", next.Plan.BatchID, next.Receipt)
	}
}

func TestWithdrawStopsSkipsAndHidesUntilABatchIsPublishedAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	first := r.worker()
	r.run("submit", "--wait", tempFile(t, batch("stored", 1))).expectExit(0)
	r.run("history", "baseline", "set", "5").expectExit(0)
	first.stop()
	worker, _ := r.busyWorker(batch("solving", 2))
	waiting := r.run("submit", "--wait", "--json", tempFile(t, batch("waiting", 3)))
	r.expectList("waiting waiting", "solving solving", "stored optimal")

	expectText(t, &r.run("withdraw", "waiting", "stored", "nothing", "solving").expectExit(2).stderr, `["nothing"]`)
	expectText(t, &waiting.expectExit(4).stdout, `"status":"withdrawn"`)
	r.expectEnd("solving 1 withdrawn 1", "stored 1 optimal 1 1", "waiting 1 withdrawn 1")
	r.expectList("waiting withdrawn", "solving withdrawn", "stored withdrawn")
	expectText(t, &r.run("show", "stored").expectExit(2).stderr, "was withdrawn")
	expectSolves(t, worker, 1)
	const views = `SELECT viewname FROM pg_views WHERE schemaname = 'deckle' AND viewname NOT IN ('revisions', 'baselines', 'messages')`
	for _, view := range r.rows(views) {
		r.awaitRows(`SELECT count(*) FROM deckle.`+view, "0")
	}

	stored := tempFile(t, batch("stored", 1))
	solving := tempFile(t, batch("solving", 2))
	changed := tempFile(t, batch("waiting", 4))
	r.run("submit", "--wait", stored, solving, changed).expectExit(0)
	r.expectEnd("solving 1 optimal 2 1 current", "stored 1 optimal 1 1 current", "waiting 1 withdrawn 1", "waiting 2 optimal 4 1 current")
	expectSolves(t, worker, 3)
}

func TestWithdrawNeedsNoWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	waiting := r.run("submit", "--wait", tempFile(t, batch("b", 3)))
	await(t, "the batch", func() bool { return r.count(queue.BatchStream) == 1 })
	r.run("withdraw", "b").expectExit(0)
	expectText(t, &waiting.expectExit(4).stderr, "was withdrawn")
	r.expectList("b withdrawn")
	worker := r.worker()
	r.expectEnd("b 1 withdrawn 1")
	expectSolves(t, worker, 0)
}

func TestPruneKeepsWhatReportsNeed(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker()
	r.publish(dated("old", "2025-12-31", 1))
	r.publish(dated("old", "2025-12-31", 2))
	r.publish(dated("new", "2026-01-01", 3))
	r.publish(dated("new", "2026-01-01", 4))
	r.awaitEmptyQueue()
	r.run("history", "baseline", "set", "15").expectExit(0)
	report := r.run("report").expectExit(0).stdout.String()
	r.run("prune").expectExit(2)
	for _, dryRun := range []string{"--dry-run", "--dry-run=false"} {
		expectText(t, &r.run("prune", "--before", "2026", dryRun).expectExit(0).stdout, "1 superseded revision, and 1 raw message")
	}
	r.awaitRows(`
		SELECT batch_id, revision, message IS NULL
		FROM deckle.revision JOIN deckle.revision_document ON revision_id = id ORDER BY 1, 2`,
		"new 1 false", "new 2 false", "old 2 true")
	expectText(t, &r.run("report").expectExit(0).stdout, report)
	r.run("show", "old").expectExit(0)
	r.publish(dated("old", "2025-12-31", 2))
	r.publish(dated("old", "2025-12-31", 1))
	r.expectEnd("new 1 optimal 3 1", "new 2 optimal 4 1 current", "old 2 optimal 2 1", "old 3 optimal 1 1 current")
}

func TestReplacingAnotherDayIsSaid(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	submit := func(date string, rolls int, flags ...string) string {
		return r.run(append(flags, "submit", tempFile(t, dated("orders", date, rolls)))...).expectExit(0).stderr.String()
	}
	expect := func(said, want string) {
		t.Helper()
		if (want == "") != (said == "") || want != "" && strings.Count(said, want) != 1 {
			t.Errorf("submit said %q, want %q", said, want)
		}
	}
	expect(submit("2026-06-01", 1), "")
	expect(submit("2026-06-02", 1), "replaces the one of 2026-06-01") // which is still queued
	r.worker().awaitLog("it replaces a batch of another date", "orders")
	r.awaitEmptyQueue()
	expect(submit("2026-06-02", 2, "--wait=true"), "")
	expect(submit("2026-06-03", 2, "--wait=true"), `--id "orders-2026-06-03"`)
	r.settings = append(r.settings, "DECKLE_DATABASE_URL=")
	expect(submit("2026-06-04", 2, "--wait=true"), "replaces the one of 2026-06-03")
}

func TestProgressComesAtABoundedRate(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.worker()
	reports := r.subscribe(queue.ProgressSubject)
	submit := r.run("submit", "--wait", tempFile(t, hardBatch(t, "b", 0)))
	expectText(t, &submit.stderr, `solving "b"`)
	r.run("withdraw", "b").expectExit(0)
	submit.expectExit(4)
	pending, _, err := reports.Pending()
	must(t, err)
	var before queue.Progress
	for range max(pending, 1) {
		var now queue.Progress
		msg, err := reports.NextMsg(deadline)
		must(t, err)
		must(t, json.Unmarshal(msg.Data, &now))
		if now.Sequence != 1 || now.Rolls == 0 || now.Seconds < before.Seconds+0.5 || before.Rolls > 0 && now.Profit.Cmp(before.Profit) < 0 {
			t.Errorf("%+v followed %+v", now, before)
		}
		before = now
	}
}

func TestThePythonPublisherGetsItsOwnResult(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	_, release := r.busyWorker(batch("b", 4)) // this result, of the same id, comes first
	var output transcript
	python := exec.CommandContext(t.Context(), "python3", "-B", "../../examples/publish.py", tempFile(t, batch("b", 5)))
	python.Env = slices.Concat(os.Environ(), r.settings, []string{"PYTHONPATH=" + localtest.Fetched("python")})
	python.Stdout = &output
	python.Stderr = &output
	must(t, python.Start())
	await(t, "its batch", func() bool { return r.count(queue.BatchStream) == 2 || output.String() != "" })
	release()
	var result queue.Result
	if err := python.Wait(); err != nil || json.Unmarshal([]byte(output.String()), &result) != nil || result.Plan.Rolls != 5 {
		t.Errorf("it ended with %v ('make test' fetches nats-py):\n%s", err, output.String())
	}
}
