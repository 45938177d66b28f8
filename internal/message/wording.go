package message

import (
	"fmt"
	"slices"
)

// Term is an argument that a front end may word in its own way: one of this
// package's, a whole Message, or any other value with a String. Its verb is %s,
// %v or %q. A term with a method Message is worded as the message that it returns.
type Term = fmt.Stringer

// Wording gives a front end's words for a term, or false to leave it as it is.
// It is asked about a message before it is asked about that message's arguments.
type Wording func(Term) (words string, ok bool)

// Or returns a wording that asks another about whatever this one leaves.
func (w Wording) Or(other Wording) Wording {
	return func(term Term) (string, bool) {
		if words, ok := w(term); ok {
			return words, true
		}
		return other(term)
	}
}

// Plain is the planner's wording, as far as messages and terms know it themselves.
// A term knows it by having a method Plain.
func Plain(term Term) (words string, ok bool) {
	switch term := term.(type) {
	case Message:
		return "", term.kind == Syntax && term.plain == nil
	case interface{ Plain() string }:
		return term.Plain(), true
	}
	return "", false
}

// In words the message for a planner. It takes the second sentence where there is one.
func (m Message) In(wording Wording) string {
	if words, ok := wording(m); ok {
		return words
	}
	switch {
	case m.plain != nil:
		return m.plain.In(wording)
	case m.sentence == nil:
		return m.text
	}
	args := slices.Clone(m.sentence.args)
	for i, arg := range args {
		if words, ok := wording.ofArgument(arg); ok {
			args[i] = Text(words) // which suits %w too
		}
	}
	return fmt.Errorf(m.sentence.format, args...).Error()
}

func (w Wording) ofArgument(arg any) (words string, ok bool) {
	_, isMessage := arg.(Message)
	if term, isTerm := arg.(Term); isTerm && !isMessage {
		if words, ok := w(term); ok {
			return words, true
		}
	}
	if inner, has := within(arg); has {
		return inner.In(w), true
	}
	return "", false
}
