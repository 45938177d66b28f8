package queue

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// maxRejectedID keeps the result of a rejected message small enough to announce.
const maxRejectedID = 64 << 10

// Message is one publication of a batch. Published and Sequence are the same
// each time that it is delivered.
type Message struct {
	Data      []byte
	Published time.Time
	Sequence  uint64
	Urgent    bool
	Retry     bool  // sent by Queue.Retry
	Step      int64 // sent by Queue.PublishStep, and then Data is no batch
}

// ID names the message, even among those of an earlier stream of the same name.
func (m Message) ID() string {
	return fmt.Sprintf("%s-%d", m.Published.UTC().Format("20060102T150405.000000000Z"), m.Sequence)
}

// Read always returns an id. An error is the reason for rejecting the message,
// which then goes by the id that it seems to have, or by a made-up one.
func (m Message) Read() (batchID string, batch *trim.Batch, err error) {
	batch, err = decode(m.Data)
	if err != nil {
		return cmp.Or(findID(m.Data), "unnamed-"+m.ID()), nil, err
	}
	return batch.ID, batch, nil
}

func decode(data []byte) (*trim.Batch, error) {
	if len(data) > trim.MaxMessageBytes {
		return nil, fmt.Errorf("the message has %d bytes; the limit is %d MiB", len(data), trim.MaxMessageBytes>>20)
	}
	batch, err := trim.Decode(data)
	if err == nil && batch.ID == "" {
		return nil, message.New("%s: is required on the queue", field.BatchID)
	}
	return batch, err
}

// findID reads only as far as the id, so that it also serves a message that is
// cut off or malformed further on.
func findID(data []byte) string {
	decoder := json.NewDecoder(transform.NewReader(bytes.NewReader(data), unicode.BOMOverride(transform.Nop)))
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return ""
	}
	for decoder.More() {
		var value json.RawMessage
		key, err := decoder.Token()
		if err != nil || decoder.Decode(&value) != nil {
			return ""
		}
		if key != "id" || len(value) > maxRejectedID {
			continue
		}
		var text string
		var number json.Number
		if json.Unmarshal(value, &text) != nil && json.Unmarshal(value, &number) == nil {
			return number.String()
		}
		return text
	}
	return ""
}
