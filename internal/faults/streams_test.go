package faults

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/queue"
)

func (r *rig) editStream(name string, change func(*jetstream.StreamConfig)) {
	r.t.Helper()
	config := r.streamConfig(name)
	change(&config)
	_, err := r.js.UpdateStream(r.t.Context(), config)
	must(r.t, err)
}

func (r *rig) streamConfig(name string) jetstream.StreamConfig {
	r.t.Helper()
	stream, err := r.js.Stream(r.t.Context(), name)
	must(r.t, err)
	return stream.CachedInfo().Config
}

func operatorsStream() jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name: "OURS", Subjects: []string{queue.BatchSubject}, Retention: jetstream.WorkQueuePolicy, Discard: jetstream.DiscardNew,
	}
}

func TestEverySettingThatCanLoseABatchIsNamed(t *testing.T) {
	t.Parallel()
	type (
		stream   = jetstream.StreamConfig
		consumer = jetstream.ConsumerConfig
	)
	limits := func(s *stream) { s.Retention = jetstream.LimitsPolicy }
	for want, change := range map[string]func(*stream, *consumer){
		"": func(s *stream, _ *consumer) {
			s.MaxMsgs = 9
			s.MaxMsgsPerSubject = 3
			s.DiscardNewPerSubject = true
		},
		"!edit OURS --discard new": func(s *stream, _ *consumer) {
			s.Discard = jetstream.DiscardOld
			s.MaxBytes = 1 << 20
		},
		"!edit OURS --max-msgs-per-subject": func(s *stream, _ *consumer) { s.MaxMsgsPerSubject = 3 },
		"!edit OURS --max-age=0":            func(s *stream, _ *consumer) { s.MaxAge = time.Hour },
		"!interest retention":               func(s *stream, _ *consumer) { s.Retention = jetstream.InterestPolicy },
		"!in memory":                        func(s *stream, _ *consumer) { s.Storage = jetstream.MemoryStorage },
		"!persist_mode":                     func(s *stream, _ *consumer) { s.PersistMode = jetstream.AsyncPersistMode },
		"!no_ack":                           func(s *stream, _ *consumer) { s.NoAck = true },
		"!subject_transform": func(s *stream, _ *consumer) {
			s.SubjectTransform = &jetstream.SubjectTransformConfig{Source: ">", Destination: "mill.>"}
		},
		"allow_rollup_hdrs":         func(s *stream, _ *consumer) { s.AllowRollup = true },
		"refuses new ones for good": func(s *stream, _ *consumer) { limits(s); s.MaxMsgs = 9 },
		"results beside batches":    func(s *stream, _ *consumer) { s.Subjects = []string{"deckle.>"} },
		"!--max-deliver=-1":         func(_ *stream, c *consumer) { c.MaxDeliver = 5 },
		"!ack_policy":               func(s *stream, c *consumer) { limits(s); c.AckPolicy = jetstream.AckNonePolicy },
		"!deliver_policy":           func(s *stream, c *consumer) { limits(s); c.DeliverPolicy = jetstream.DeliverNewPolicy },
		"!headers_only":             func(_ *stream, c *consumer) { c.HeadersOnly = true },
		"!should take deckle.batches": func(s *stream, c *consumer) {
			s.Subjects = append(s.Subjects, "other")
			c.FilterSubject = "other"
		},
		"max_expires":          func(_ *stream, c *consumer) { c.MaxRequestExpires = 100 * time.Millisecond },
		"nats consumer resume": func(_ *stream, c *consumer) { c.PauseUntil = new(time.Now().Add(time.Hour)) },
	} {
		want, loses := strings.CutPrefix(want, "!")
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			url := localtest.NATS(t).URL
			r := natsRig(t, url)
			s := operatorsStream()
			c := consumer{Durable: queue.ConsumerName, FilterSubject: queue.BatchSubject}
			change(&s, &c)
			_, err := r.createStream(s).CreateConsumer(t.Context(), c)
			must(t, err)
			q, err := queue.Connect(queue.Config{URL: url})
			must(t, err)
			defer q.Close()
			must(t, q.Prepare(t.Context()))
			risks, err := q.Risks(t.Context())
			must(t, err)
			asWanted := len(risks) == 0
			if want != "" {
				asWanted = len(risks) == 1 && risks[0].Loses == loses && strings.Contains(risks[0].String(), want)
			}
			if !asWanted {
				t.Errorf("found %q", risks)
			}
		})
	}
}

func TestDoctorWorkerAndSubmitNameALimitThatDropsBatches(t *testing.T) {
	t.Parallel()
	const mend = "nats stream edit OURS --max-msgs-per-subject=-1"
	r := newRig(t)
	config := operatorsStream()
	expectText(t, &r.run("doctor").expectExit(0).stdout, "no setting can lose a batch")
	config.MaxMsgsPerSubject = 1
	r.createStream(config)
	expectText(t, &r.run("doctor").expectExit(1).stdout, mend)

	r.run("migrate").expectExit(0)
	dropped := r.run("submit", "--wait", tempFile(t, batch("a", 1)))
	await(t, "the first batch", func() bool { return r.count("OURS") == 1 })
	expectText(t, &r.run("submit", tempFile(t, batch("b", 1))).expectExit(0).stderr, mend)
	expectText(t, &dropped.expectExit(1).stderr, "a limit of the stream dropped it")
	expectText(t, &r.worker().stderr, mend)
}

func TestInterestRetentionKeepsWhatIsSubmittedBeforeTheFirstWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	config := operatorsStream()
	config.Retention = jetstream.InterestPolicy
	r.createStream(config)
	expectText(t, &r.run("submit", tempFile(t, batch("b", 4))).expectExit(0).stderr, "interest retention")
	r.worker()
	r.awaitRows(`SELECT batch_id, rolls FROM deckle.results`, "b 4")
}

func TestOneStreamForEverySubject(t *testing.T) {
	t.Parallel()
	for _, retention := range []jetstream.RetentionPolicy{jetstream.WorkQueuePolicy, jetstream.LimitsPolicy} {
		t.Run(retention.String(), func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.createStream(jetstream.StreamConfig{Name: "ALL", Subjects: []string{"deckle.>"}, Retention: retention})
			worker := r.worker()
			r.run("submit", "--wait", tempFile(t, batch("a", 1))).expectExit(0)
			r.run("submit", "--wait", "--urgent", tempFile(t, batch("b", 2))).expectExit(0)
			worker.stop()
			r.publish(batch("c", 3))
			r.expectList("c waiting", "b optimal", "a optimal")
		})
	}
}

func TestWaitEndsWhateverBefallsTheStreamOfResults(t *testing.T) {
	t.Parallel()
	edit := func(change func(*jetstream.StreamConfig)) func(*rig) {
		return func(r *rig) { r.editStream(queue.ResultStream, change) }
	}
	remake := func(r *rig) { must(r.t, r.js.DeleteStream(r.t.Context(), queue.ResultStream)) }
	full := edit(func(c *jetstream.StreamConfig) {
		c.MaxMsgs = 1
		c.Discard = jetstream.DiscardNew
	})
	const noDatabase = "DECKLE_DATABASE_URL="
	for name, c := range map[string]struct {
		befall         func(*rig)
		user, settings string
		exit           int
	}{
		"full":                       {full, "admin", noDatabase, 0},
		"too small":                  {edit(func(c *jetstream.StreamConfig) { c.MaxMsgSize = 100 }), "admin", noDatabase, 0},
		"sealed":                     {edit(func(c *jetstream.StreamConfig) { c.Sealed = true }), "admin", noDatabase, 0},
		"made again, heard by it":    {remake, "deaf", noDatabase, 0},
		"full, read from Postgres":   {full, "deaf", "DECKLE_LOG_LEVEL=", 0},
		"full, with no other way in": {full, "deaf", noDatabase, 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := serverWith(t, `authorization { users: [
				{user: admin, password: p}, {user: deaf, password: p, permissions: {subscribe: "_INBOX.>"}}] }`).URL
			r := rigOn(t, as("admin", url), localtest.Database(t))
			first := r.worker()
			r.publish(batch("earlier", 1))
			r.awaitEmptyQueue()
			first.stop()
			submit := start(t, append(r.settings, "DECKLE_NATS_URL="+as(c.user, url), c.settings), "submit", "--wait", tempFile(t, batch("b", 4)))
			await(t, "the batch", func() bool { return r.count(queue.BatchStream) == 1 })
			c.befall(r)
			r.worker()
			submit.expectExit(c.exit)
			if c.exit == 0 {
				expectText(t, &submit.stdout, "Proved optimal")
			} else {
				expectText(t, &submit.stderr, "'deckle show' has what was stored")
			}
		})
	}
}

func as(user, url string) string { return strings.Replace(url, "://", "://"+user+":p@", 1) }

func TestResultsCannotFillASmallServer(t *testing.T) {
	t.Parallel()
	const room = 8 << 20
	for name, config := range map[string]string{
		"a server's limit":            fmt.Sprintf(`jetstream {max_file_store: %d}`, room),
		"an account that demands one": account(fmt.Sprintf(`max_file: %d, max_bytes_required: true`, room)),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := rigOn(t, serverWith(t, config).URL, localtest.Database(t))
			r.run("doctor").expectExit(0)
			r.worker()
			r.run("submit", "--wait", tempFile(t, batch("b", 4))).expectExit(0)
			if limit := r.streamConfig(queue.ResultStream).MaxBytes; limit <= 0 || limit > room/4 {
				t.Errorf("results may take %d bytes of %d", limit, room)
			}
		})
	}
}

// account is the configuration of a server whose clients all get an account with these limits.
func account(limits string) string {
	return `accounts {MILL: {jetstream: {` + limits + `}, users: [{user: mill, password: p}]}}, no_auth_user: mill`
}

func TestAnAccountWithTooFewStreams(t *testing.T) {
	t.Parallel()
	r := rigOn(t, serverWith(t, account("max_streams: 1")).URL, localtest.Database(t))
	expectText(t, &r.run("doctor").expectExit(1).stdout, "cannot create a stream for deckle.batches")

	// Without room for the urgent subject, ordinary batches still get through.
	r = rigOn(t, serverWith(t, account("max_streams: 2")).URL, localtest.Database(t))
	r.createStream(operatorsStream())
	r.worker().awaitLog("urgent batches cannot be taken", "")
	r.run("submit", "--wait", tempFile(t, batch("b", 4))).expectExit(0)
	expectText(t, &r.run("submit", "--urgent", tempFile(t, batch("b", 5))).expectExit(1).stderr, "deckle.urgent")
}

func TestTheStreamsOfTheLastReleaseGainWhatTheyLack(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	batches := operatorsStream()
	batches.Name = queue.BatchStream
	r.createStream(batches)
	r.createStream(jetstream.StreamConfig{
		Name: queue.ResultStream, Description: "Deckle's recent results, for listeners that were away",
		Subjects: []string{queue.ResultSubject}, MaxAge: 24 * time.Hour, MaxMsgs: 100_000,
	})
	expectText(t, &r.run("doctor").expectExit(0).stdout, "no byte limit")

	// Both are message 1, each of its own stream.
	ordinary := r.run("submit", "--wait", "--json", tempFile(t, batch("b", 4)))
	await(t, "the first batch", func() bool { return r.count(queue.BatchStream) == 1 })
	urgent := r.run("submit", "--wait", "--json", "--urgent", tempFile(t, batch("b", 5)))
	await(t, "the urgent batch", func() bool { return r.count(queue.UrgentStream) == 1 })
	r.worker()
	expectText(t, &ordinary.expectExit(0).stdout, `"rolls":4`)
	expectText(t, &urgent.expectExit(0).stdout, `"rolls":5`)
	r.expectEnd("b 1 optimal 4 1", "b 2 optimal 5 1 current")
	expectText(t, &r.run("doctor").expectExit(0).stdout, "no setting can lose a batch")
}
