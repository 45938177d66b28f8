package finding

import "github.com/deckle/deckle/internal/message"

// listed is as many faults or breaches as one sentence can hold.
const listed = 10

// Of is message.Of for an error that may be trim's. Its String is the error's own
// text, and for a planner it lists the faults or the breaches.
func Of(err error) message.Message {
	var parts []message.Message
	for _, fault := range Faults(err) {
		parts = append(parts, fault.Message())
	}
	for _, breach := range Breaches(err) {
		parts = append(parts, breach.Cause)
	}
	if _, isWorded := err.(message.Message); isWorded || len(parts) == 0 { //nolint:errorlint // a wrapped one lacks the words around it
		return message.Of(err)
	}
	return message.New("%w", err).Plainly("%s", List(parts))
}

// List puts the first few causes in one sentence, and counts the rest.
func List(causes []message.Message) message.Message {
	if more := len(causes) - listed; more > 0 {
		causes = append(causes[:listed:listed], message.New("and %d more", more))
	}
	return message.Join("; ", causes...)
}
