package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// maxHeartbeat keeps a batch safe if another worker shortens the consumer's wait.
const maxHeartbeat = time.Second

// Delivery is a batch that a worker has taken. Published and Sequence are the
// same each time that it is delivered.
type Delivery struct {
	Data      []byte
	Published time.Time
	Sequence  uint64
	Retry     bool // sent by Queue.Retry

	msg  jetstream.Msg
	from *Consumer
}

// ID names the message, even among those of an earlier stream of the same name.
func (d *Delivery) ID() string {
	return fmt.Sprintf("%s-%d", d.Published.UTC().Format("20060102T150405.000000000Z"), d.Sequence)
}

// KeepAlive stops the server from redelivering the batch until stop is called.
func (d *Delivery) KeepAlive() (stop func()) {
	done := make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		ticker := time.NewTicker(min(d.from.ackWait/4, maxHeartbeat))
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				_ = d.msg.InProgress() // at worst another worker solves it too
			}
		}
	})
	return func() {
		close(done)
		beating.Wait()
	}
}

// Ack removes the batch from the queue, and returns once the server confirms that.
func (d *Delivery) Ack(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	// An acknowledgement names its message only by number. If the stream was
	// made again meanwhile, it would delete the new batch of that number.
	stored, err := d.from.stream.GetMsg(ctx, d.Sequence)
	switch {
	case errors.Is(err, jetstream.ErrMsgNotFound), errors.Is(err, jetstream.ErrStreamNotFound):
		return nil
	case err != nil:
		return cmp.Or(d.from.queue.Connected(), err)
	case !stored.Time.Equal(d.Published):
		return nil
	}
	return d.msg.DoubleAck(ctx)
}

// HandBack offers the batch to the workers again after a delay.
func (d *Delivery) HandBack(delay time.Duration) {
	_ = d.msg.NakWithDelay(delay) // if this is lost, the server redelivers when its wait is over
}
