package store

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/deckle/deckle/trim"
)

func expectRevisions(t *testing.T, s *Store, id string, rolls ...int) {
	t.Helper()
	var want []string
	for i, n := range rolls {
		want = append(want, fmt.Sprintf("%d|%d|%d|%t", i+1, n, min(n, 1), i == len(rolls)-1))
	}
	expectRows(t, s, `
		SELECT revision, coalesce(rolls, 0), (SELECT count(*) FROM deckle.revision_pattern WHERE revision_id = id), is_current::text
		FROM deckle.revision WHERE batch_id = '`+id+`' ORDER BY revision`, want...)
}

// history publishes a few messages for one id; content 0 is an unreadable one.
func history(random *rand.Rand, id string) (messages []Message, revisions []int) {
	for sequence := range 1 + random.IntN(6) {
		content := random.IntN(3)
		m := published(id, sequence, content)
		if content == 0 {
			m.Batch = nil
		}
		messages = append(messages, m)
		revisions = append(revisions, content)
	}
	return messages, slices.Compact(revisions)
}

// Each message is taken by one or two workers, of whom one may die. Whatever the
// order of their steps, the revisions are the runs of equal content.
func TestRevisionsFollowPublicationWhateverTheOrderOfWork(t *testing.T) {
	s := migrated(t)
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		id := fmt.Sprint("seed-", seed)
		messages, revisions := history(random, id)
		var turns [][]func()
		for _, m := range messages {
			var first, second *Claim
			finish := func(c **Claim) func() {
				return func() {
					if got := finishTurn(t, s, *c); (got.Batch == nil) != (m.Batch == nil) || m.Batch != nil && got.Plan.Rolls != m.Batch.Orders[0].Min {
						t.Errorf("%s: message %d was answered with another's result", id, m.Sequence)
					}
				}
			}
			turns = append(turns, []func(){func() { first = mustClaim(t, s, m) }, finish(&first)})
			if steps := random.IntN(3); steps > 0 {
				turns = append(turns, []func(){func() { second = mustClaim(t, s, m) }, finish(&second)}[:steps])
			}
		}
		for len(turns) > 0 {
			i := random.IntN(len(turns))
			turns[i][0]()
			turns[i] = turns[i][1:]
			if len(turns[i]) == 0 {
				turns = slices.Delete(turns, i, i+1)
			}
		}
		expectRevisions(t, s, id, revisions...)
	}
}

func TestRacingWorkersStoreEachRevisionOnce(t *testing.T) {
	s := migrated(t)
	for seed := range uint64(30) {
		id := fmt.Sprint("seed-", seed)
		messages, revisions := history(rand.New(rand.NewPCG(seed, 1)), id)
		var workers sync.WaitGroup
		for _, m := range slices.Repeat(messages, 2) {
			workers.Go(func() { handleMessage(t, s, m) })
		}
		workers.Wait()
		expectRevisions(t, s, id, revisions...)
	}
}

func TestADuplicateIsAnsweredWithoutASolve(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 1, 4))
	again := published("b", 2, 4)
	again.Data = append(again.Data, "  \n"...)
	if answer := mustClaim(t, s, again).Answer; answer == nil || answer.Plan.Rolls != 4 || !answer.Current {
		t.Errorf("answer = %+v", answer)
	}
	expectRevisions(t, s, "b", 4)
}

func TestALateResultSaysThatItIsNotCurrent(t *testing.T) {
	s := migrated(t)
	slow := mustClaim(t, s, published("b", 1, 4))
	if quick := handleMessage(t, s, published("b", 2, 5)); quick.Revision != 2 || !quick.Current {
		t.Errorf("the later one: %+v", quick)
	}
	if late := finishTurn(t, s, slow); late.Revision != 1 || late.Current {
		t.Errorf("the earlier one: %+v", late)
	}
}

func TestSequenceNumbersMayStartAgain(t *testing.T) {
	s := migrated(t)
	handleMessage(t, s, published("b", 7, 4))
	for i, sequence := range []int{1, 7} {
		m := published("b", sequence, 5+i)
		m.Published = m.Published.Add(time.Hour)
		handleMessage(t, s, m)
	}
	expectRevisions(t, s, "b", 4, 5, 6)
}

func TestSaveSurvivesTheLossOfItsClaim(t *testing.T) {
	s := migrated(t)
	c := mustClaim(t, s, published("b", 1, 4))
	textRows(t, s, `DELETE FROM deckle.message`)
	finishTurn(t, s, c)
	expectRevisions(t, s, "b", 4)
}

func TestTurnsAreCounted(t *testing.T) {
	s := migrated(t)
	m := published("b", 1, 4)
	if err := s.Release(t.Context(), mustClaim(t, s, m)); err != nil {
		t.Fatal(err)
	}
	mustClaim(t, s, m) // by a worker that dies
	crashed := mustClaim(t, s, m)
	for range 2 { // as when the first answer is lost
		if err := s.RecordFailure(t.Context(), crashed); err != nil {
			t.Fatal(err)
		}
	}
	last := mustClaim(t, s, m)
	if last.Failures != 1 || last.Lost != 1 {
		t.Errorf("failures = %d, lost = %d; want 1 and 1", last.Failures, last.Lost)
	}
	finishTurn(t, s, last)
	expectRows(t, s, `SELECT attempts FROM deckle.results`, "2")
}

func giveUp(t *testing.T, s *Store, m Message) {
	t.Helper()
	if err := s.RecordFailure(t.Context(), mustClaim(t, s, m)); err != nil {
		t.Fatal(err)
	}
	mustSave(t, s, mustClaim(t, s, m), &trim.Plan{BatchID: m.BatchID, Status: trim.Failed, Reason: "crashed"})
}

func TestAFailureAnswersItsOwnMessageButNotANewOne(t *testing.T) {
	s := migrated(t)
	giveUp(t, s, published("b", 1, 4))
	if answer := mustClaim(t, s, published("b", 1, 4)).Answer; answer == nil || answer.Plan.Status != trim.Failed {
		t.Errorf("redelivered: %+v", answer)
	}
	handleMessage(t, s, published("b", 2, 4))
	expectRevisions(t, s, "b", 4)
}

func TestARetryDoesNotOvertakeALaterRevision(t *testing.T) {
	s := migrated(t)
	giveUp(t, s, published("b", 1, 4))
	giveUp(t, s, published("other", 2, 4))
	handleMessage(t, s, published("good", 3, 4))
	retry := published("b", 1e6, 4)
	retry.Retry = true
	var sent []string
	err := s.Reopen(t.Context(), []string{"b", "good"}, func(id string, data []byte) error {
		sent = append(sent, id+string(data))
		return nil
	})
	if err != nil || !slices.Equal(sent, []string{"b" + string(retry.Data)}) {
		t.Fatalf("sent %q, error %v", sent, err)
	}
	handleMessage(t, s, published("b", 4, 5)) // it was waiting in the queue
	c := mustClaim(t, s, retry)
	if c.Answer != nil || c.Failures != 0 || c.Lost != 0 {
		t.Errorf("the retry did not start afresh: %+v", c)
	}
	if result := finishTurn(t, s, c); result.Date != "2026-06-01" {
		t.Errorf("date = %s, want that of the original", result.Date)
	}
	expectRevisions(t, s, "b", 4, 5)
}
