package queue

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// maxHeartbeat keeps a batch safe if another worker shortens the consumer's wait.
const maxHeartbeat = time.Second

// Delivery is a batch that a worker has taken.
type Delivery struct {
	Message

	msg  jetstream.Msg
	from *feed
}

// KeepAlive stops the server from redelivering the batch until stop is called.
func (d *Delivery) KeepAlive() (stop func()) {
	done := make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		ticker := time.NewTicker(min(d.from.consumer.CachedInfo().Config.AckWait/4, maxHeartbeat))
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
	// Reading the message back would tell, but it comes as base64, and a leaf
	// node closes its link over an answer that is larger than its payload limit.
	stream, err := d.from.queue.js.Stream(ctx, d.from.stream.CachedInfo().Config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	if err != nil {
		return cmp.Or(d.from.queue.Connected(), err)
	}
	if state := stream.CachedInfo().State; state.Msgs == 0 || state.FirstTime.After(d.Published) {
		return nil
	}
	return d.msg.DoubleAck(ctx)
}

// HandBack offers the batch to the workers again after a delay.
func (d *Delivery) HandBack(delay time.Duration) {
	_ = d.msg.NakWithDelay(delay) // if this is lost, the server redelivers when its wait is over
}
