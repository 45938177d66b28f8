package queue

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

// Risk is a setting of the operator's that can lose a batch, or hold it up.
type Risk struct {
	Cause string
	Mend  string // a command for the nats program
	Loses bool   // a batch that was accepted can be lost or stranded
}

func (r Risk) String() string { return r.Cause + ". To mend it: " + r.Mend }

// Risks goes through the settings of the streams and consumers that exist.
func (q *Queue) Risks(ctx context.Context) ([]Risk, error) {
	feeds, err := q.findFeeds(ctx)
	if err != nil {
		return nil, err
	}
	var found risks
	for _, f := range feeds {
		stream := f.stream.CachedInfo().Config
		found.ofBatches(stream, f.track)
		if f.consumer != nil {
			found.ofConsumer(stream, f.consumer.CachedInfo().Config, f.track)
		}
	}
	results, err := q.findStream(ctx, ResultSubject)
	if isMissing(err) {
		return found, nil
	}
	if err == nil && !takes(results.CachedInfo().Config.Subjects, BatchSubject) {
		found.ofResults(results.CachedInfo().Config)
	}
	return found, err
}

type risks []Risk

// The harm that a setting does.
const (
	loses   = true
	hinders = false
)

// add passes over a repeat, as when both tracks lie in one stream.
func (r *risks) add(when, harm bool, mend, cause string, args ...any) {
	if risk := (Risk{fmt.Sprintf(cause, args...), mend, harm}); when && !slices.Contains(*r, risk) {
		*r = append(*r, risk)
	}
}

func takes(filters []string, subject string) bool {
	return slices.ContainsFunc(filters, func(filter string) bool { return server.SubjectsCollide(filter, subject) })
}

// ofBatches leaves out the settings that only refuse a publisher, which is
// told, and those that act only on a header that a publisher chooses to send.
func (r *risks) ofBatches(s jetstream.StreamConfig, t track) {
	edit := "nats stream edit " + s.Name + " "
	remake := "nats stream rm " + s.Name + " once it is empty, and Deckle makes its own"
	limited := s.MaxMsgs > 0 || s.MaxBytes > 0

	r.add(s.Discard == jetstream.DiscardOld && limited, loses, edit+"--discard new",
		"the stream discards old messages, so at its limit (max_msgs or max_bytes) it drops waiting batches")
	r.add(s.MaxMsgsPerSubject > 0 && !s.DiscardNewPerSubject, loses, edit+"--max-msgs-per-subject=-1",
		"the stream has max_msgs_per_subject at %d, so one more batch drops the oldest that is waiting", s.MaxMsgsPerSubject)
	r.add(s.MaxAge > 0, loses, edit+"--max-age=0",
		"the stream drops a batch that has waited for %s (max_age)", s.MaxAge)
	r.add(s.Retention == jetstream.InterestPolicy, loses, remake,
		"the stream has interest retention, so it drops every batch that comes while the workers' consumer is missing")
	r.add(s.Storage == jetstream.MemoryStorage, loses, remake,
		"the stream is kept in memory, so a restart of NATS drops waiting batches")
	r.add(s.PersistMode == jetstream.AsyncPersistMode, loses, remake,
		"the stream confirms a batch before it has written it (persist_mode async), so a crash of NATS can drop it")
	r.add(s.NoAck, loses, edit+"--ack",
		"the stream confirms nothing (no_ack), so a publisher cannot tell whether its batch was dropped")
	if transform := s.SubjectTransform; transform != nil {
		r.add(transform.Source == "" || takes([]string{transform.Source}, t.subject), loses, edit+"--no-transform",
			"the stream renames %s (subject_transform), so the workers never see its batches", t.subject)
	}
	r.add(s.AllowRollup, hinders, edit+"--no-allow-rollup",
		"the stream lets one message with a Nats-Rollup header drop all waiting batches (allow_rollup_hdrs)")
	r.add(s.Sealed, hinders, remake, "the stream is sealed, so it takes no batches")
	keepsAnswered := s.Retention == jetstream.LimitsPolicy
	refusesAtLimit := limited && s.Discard == jetstream.DiscardNew
	r.add(keepsAnswered && refusesAtLimit, hinders, remake,
		"the stream keeps answered batches (limits retention), so at its limit it refuses new ones for good")
	r.add(takes(s.Subjects, ResultSubject), hinders, edit+"--subjects "+BatchSubject+","+UrgentSubject,
		"the stream holds results beside batches, so they pile up in it and count toward its limits")
}

func (r *risks) ofConsumer(s jetstream.StreamConfig, c jetstream.ConsumerConfig, t track) {
	name := s.Name + " " + t.consumer
	edit := "nats consumer edit " + name + " "
	remake := "nats consumer rm " + name + ", and Deckle makes its own"
	filters := c.FilterSubjects
	if c.FilterSubject != "" {
		filters = []string{c.FilterSubject}
	} else if len(filters) == 0 {
		filters = s.Subjects
	}

	r.add(c.MaxDeliver > 0, loses, edit+"--max-deliver=-1",
		"the consumer strands a batch after %d deliveries (max_deliver)", c.MaxDeliver)
	r.add(c.AckPolicy != jetstream.AckExplicitPolicy, loses, remake,
		"the consumer's ack_policy is not explicit, so a batch counts as done before its result is stored")
	r.add(c.DeliverPolicy != jetstream.DeliverAllPolicy, loses, remake,
		"the consumer's deliver_policy is not all, so it passes over batches that came before it")
	r.add(c.HeadersOnly, loses, remake,
		"the consumer delivers only headers (headers_only), so every batch is rejected as empty")
	r.add(!takes(filters, t.subject) || takes(filters, ResultSubject), loses, remake,
		"the consumer takes %s, and should take %s alone", strings.Join(filters, ", "), t.subject)
	r.add(c.MaxRequestExpires > 0 && c.MaxRequestExpires < pullWait, hinders, remake,
		"the consumer refuses a wait of %s (max_expires), so idle workers cannot wait for a batch", pullWait)
	if c.PauseUntil != nil {
		r.add(c.PauseUntil.After(time.Now()), hinders, "nats consumer resume "+name,
			"the consumer is paused until %s", c.PauseUntil.Format(time.RFC3339))
	}
}

func (r *risks) ofResults(s jetstream.StreamConfig) {
	edit := "nats stream edit " + s.Name + " "
	r.add(s.MaxBytes <= 0, hinders, edit+"--max-bytes=256MB",
		"the stream of results has no byte limit (max_bytes), so it can fill the server and block new batches")
	r.add(s.NoAck, hinders, edit+"--ack",
		"the stream of results confirms nothing (no_ack), so no worker can finish a batch")
}
