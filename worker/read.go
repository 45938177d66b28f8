package worker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// maxRejectedID keeps the result of a rejected message small enough to announce.
const maxRejectedID = 64 << 10

// read always returns a message that can be stored. An error is the reason for
// rejecting it; it then goes by the id that it seems to have, or by a made-up one.
func read(d *queue.Delivery) (store.Message, error) {
	m := store.Message{Data: d.Data, Published: d.Published, Sequence: d.Sequence, Retry: d.Retry}
	batch, err := decode(d.Data)
	if err != nil {
		m.BatchID = cmp.Or(findID(d.Data), "unnamed-"+d.ID())
		return m, err
	}
	m.BatchID, m.Batch = batch.ID, batch
	return m, nil
}

func decode(data []byte) (*trim.Batch, error) {
	if len(data) > trim.MaxMessageBytes {
		return nil, fmt.Errorf("the message has %d bytes; the limit is %d MiB", len(data), trim.MaxMessageBytes>>20)
	}
	batch, err := trim.Decode(data)
	if err == nil && batch.ID == "" {
		return nil, errors.New("id: is required on the queue")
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
