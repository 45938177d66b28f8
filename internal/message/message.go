// Package message holds what Deckle tells a person as data, so that each front
// end can word it. A message is a kind, a sentence and typed arguments:
//
//	message.New("must not be above %s, %d", field.StockPieces, 5)
//
// Its String is the wording of the command line, of logs and of the JSON interface:
// "must not be above max_pieces, 5". A page passes a Wording to In, and gets
// "must not be above “Most pieces across”, 5".
//
// So a sentence never spells a flag or a JSON name itself, and no code searches
// one. Plain strings and numbers among the arguments, such as a user's text, are
// the same in every wording.
package message

import (
	"fmt"
	"slices"
	"strings"
)

// Kind tells a message from others, for code that must. The package that says a
// message declares its kind. Most messages need none.
type Kind string

// Syntax is a clause on how to type something in a command or in JSON. Pages leave it out.
const Syntax Kind = "syntax"

// Message is one sentence or a part of one. The zero value says nothing. It is an
// error too, which wraps the errors among its arguments.
type Message struct {
	kind     Kind
	text     string
	sentence *sentence // pointers keep a Message comparable
	plain    *Message
}

type sentence struct {
	format string
	args   []any
}

// New returns a message without a kind. The format is that of fmt.Errorf.
func New(format string, args ...any) Message { return Kind("").New(format, args...) }

// New returns a message of this kind.
func (k Kind) New(format string, args ...any) Message {
	return Message{kind: k, text: fmt.Errorf(format, args...).Error(), sentence: &sentence{format, args}}
}

// Plainly gives a message a second sentence, for planners, where other words for
// its terms would not be enough.
func (m Message) Plainly(format string, args ...any) Message {
	m.plain = new(New(format, args...))
	return m
}

// Text returns a message that is the same in every wording.
func Text(text string) Message { return Message{text: text} }

// Of returns the message of an error: the error itself, what its method Message
// returns, or else its text. To keep the arguments of a wrapped message, wrap it with New.
func Of(err error) Message {
	m, _ := within(err)
	return m
}

// within returns the message that an argument is or has.
func within(arg any) (Message, bool) {
	switch arg := arg.(type) {
	case Message:
		return arg, true
	case interface{ Message() Message }:
		return arg.Message(), true
	case error:
		return Text(arg.Error()), true
	}
	return Message{}, false
}

// Join puts a separator between those of the parts that say something.
func Join(separator string, parts ...Message) Message {
	var verbs []string
	var args []any
	for _, part := range parts {
		if !part.IsZero() {
			verbs = append(verbs, "%s")
			args = append(args, part)
		}
	}
	return New(strings.Join(verbs, strings.ReplaceAll(separator, "%", "%%")), args...)
}

// Kind returns the message's own kind.
func (m Message) Kind() Kind { return m.kind }

// Has reports whether the message, or one within it, is of this kind.
func (m Message) Has(kind Kind) bool {
	return m.kind == kind || slices.ContainsFunc(All[Message](m), func(inner Message) bool { return inner.kind == kind })
}

// IsZero reports whether the message says nothing.
func (m Message) IsZero() bool { return m.text == "" }

// Equal reports whether two messages are of one kind and say the same.
func (m Message) Equal(other Message) bool { return m.kind == other.kind && m.text == other.text }

// String words the message with flags and JSON names.
func (m Message) String() string { return m.text }

func (m Message) Error() string { return m.text }

// MarshalText makes a message a string in JSON.
func (m Message) MarshalText() ([]byte, error) { return []byte(m.text), nil }

// UnmarshalText gives a message that has lost its kind and its arguments.
func (m *Message) UnmarshalText(text []byte) error {
	*m = Text(string(text))
	return nil
}

// Unwrap returns the errors among the arguments.
func (m Message) Unwrap() []error {
	var wrapped []error
	for _, arg := range m.args() {
		if err, is := arg.(error); is {
			wrapped = append(wrapped, err)
		}
	}
	return wrapped
}

func (m Message) args() []any {
	if m.sentence == nil {
		return nil
	}
	return m.sentence.args
}

// All returns the arguments of one type, with those of the messages within, from left to right.
func All[T any](m Message) []T {
	var found []T
	for _, arg := range m.args() {
		if wanted, is := arg.(T); is {
			found = append(found, wanted)
		}
		if inner, is := within(arg); is {
			found = append(found, All[T](inner)...)
		}
	}
	return found
}

// First returns the first argument that All would.
func First[T any](m Message) (first T, found bool) {
	all := All[T](m)
	if len(all) == 0 {
		return first, false
	}
	return all[0], true
}
