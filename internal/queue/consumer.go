package queue

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	// pullWait is short so that a worker can stop by letting its pulls expire.
	// Abandoning one could strand a message that is already on its way.
	pullWait = time.Second
	// handOver is how long a batch that a pull brings in may wait for Next to be
	// called again, before it goes back for a worker with a free slot.
	handOver = 50 * time.Millisecond
	// urgentRun is how many urgent batches a worker takes in a row while others
	// wait. The backlog so keeps one turn in five.
	urgentRun = 4
)

// Consumer hands out batches, each to one worker at a time, the urgent ones
// first. It is for one goroutine.
type Consumer struct {
	queue    *Queue
	feeds    []*feed // the urgent one first
	urgent   int     // batches taken since the last ordinary one
	arrivals chan arrival
	pulls    sync.WaitGroup

	// NoUrgent, unless it is nil, is why this consumer takes no urgent batches.
	NoUrgent error
}

type arrival struct {
	delivery *Delivery
	err      error
}

// Consumer returns a consumer that is yet to be opened.
func (q *Queue) Consumer() *Consumer { return &Consumer{queue: q, arrivals: make(chan arrival)} }

// Open finds the consumers that all workers share, and creates whatever is
// missing. It may be called again at any time. ackWait, unless it is 0, is the
// time that a silent worker keeps a batch. That is all it changes of an existing
// consumer, and only with update.
func (c *Consumer) Open(ctx context.Context, ackWait time.Duration, update bool) error {
	if _, err := c.queue.resultStream(ctx); err != nil {
		return err
	}
	c.feeds = nil
	c.NoUrgent = nil
	for _, t := range tracks {
		f, err := c.queue.openFeed(ctx, t, ackWait)
		if err == nil && update {
			err = f.setAckWait(ctx, ackWait)
		}
		switch {
		case err == nil:
			c.feeds = slices.Insert(c.feeds, 0, f)
		case t == urgent && isRefusal(err): // an account's limits must not stop the ordinary work
			c.NoUrgent = err
		default:
			return err
		}
	}
	return nil
}

// Next takes one batch, or returns nil if none comes within a second.
func (c *Consumer) Next() (*Delivery, error) {
	d, err := c.next()
	if d != nil {
		c.urgent++
		if !d.Urgent {
			c.urgent = 0
		}
	}
	return d, err
}

func (c *Consumer) next() (*Delivery, error) {
	select {
	case a := <-c.arrivals:
		return a.delivery, a.err
	default:
	}
	feeds := slices.Clone(c.feeds)
	if c.urgent >= urgentRun {
		slices.Reverse(feeds)
	}
	for _, f := range feeds {
		if f.pulling.Load() {
			continue // it is empty, or the pull would have ended
		}
		if d, err := f.pull(0); d != nil || err != nil {
			return d, err
		}
	}
	for _, f := range feeds {
		if f.pulling.CompareAndSwap(false, true) {
			c.pulls.Go(func() { c.await(f) })
		}
	}
	a := <-c.arrivals
	return a.delivery, a.err
}

// await waits on one feed. Its pull may outlast the call of Next that began it,
// if the other feed had a batch first.
func (c *Consumer) await(f *feed) {
	d, err := f.pull(pullWait)
	f.pulling.Store(false)
	select {
	case c.arrivals <- arrival{d, err}:
	case <-time.After(handOver):
		if d != nil {
			d.HandBack(0)
		}
	}
}

// Close returns once no pull is left that could bring in a batch.
func (c *Consumer) Close() { c.pulls.Wait() }
