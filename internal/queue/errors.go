package queue

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The server's error codes for which the client has no name.
const (
	codeAccountFull      jetstream.ErrorCode = 10002
	codeNoPeers          jetstream.ErrorCode = 10005
	codeServerFull       jetstream.ErrorCode = 10023
	codeStorageFull      jetstream.ErrorCode = 10047
	codeMessageTooLarge  jetstream.ErrorCode = 10054
	codeSubjectOverlap   jetstream.ErrorCode = 10065
	codeNotClustered     jetstream.ErrorCode = 10074
	codeStreamFull       jetstream.ErrorCode = 10077
	codeSealed           jetstream.ErrorCode = 10109
	codeMaxBytesRequired jetstream.ErrorCode = 10113
	codeMaxBytesTooLarge jetstream.ErrorCode = 10122
)

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, refusal.ErrorCode)
}

// isOutOfRoom reports whether a message, or a stream's byte limit, is more than the server can take.
func isOutOfRoom(err error) bool {
	if hasCode(err, codeNoPeers) {
		//nolint:gocritic // A cluster has one code for every reason why no server fits, and tells them apart only in words.
		return strings.Contains(err.Error(), "insufficient storage")
	}
	return hasCode(err, codeAccountFull, codeServerFull, codeStorageFull, codeMessageTooLarge, codeStreamFull, codeMaxBytesTooLarge)
}

// isRefusal reports whether the server turned a request down, as it will again.
func isRefusal(err error) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	isBadRequest := ok && refusal.Code == http.StatusBadRequest
	return isBadRequest || isOutOfRoom(err)
}

// isMissing reports whether a stream or a consumer has not been made yet.
func isMissing(err error) bool {
	return errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrConsumerNotFound)
}

// explained says what it means when nothing on the server takes a request.
func (q *Queue) explained(err error) error {
	switch {
	case !errors.Is(err, nats.ErrNoResponders) && !errors.Is(err, jetstream.ErrJetStreamNotEnabled):
		return err
	case q.config.Domain != "":
		return fmt.Errorf("no JetStream answers in the domain %q; check DECKLE_NATS_DOMAIN and the leaf node's link", q.config.Domain)
	}
	return errors.New("JetStream is off; start the server with --jetstream, or behind a leaf node set DECKLE_NATS_DOMAIN")
}
