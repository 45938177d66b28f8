package message

import "fmt"

// Term is an argument that a front end may word in its own way: one of this
// package's, a whole Message, or any other value with a String. Its verb is %s, %v or %q.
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

// In words the message for a front end.
func (m Message) In(wording Wording) string {
	if words, ok := wording(m); ok {
		return words
	}
	if m.sentence == nil {
		return m.text
	}
	args := make([]any, len(m.sentence.args))
	for i, arg := range m.sentence.args {
		args[i] = arg
		switch arg := arg.(type) {
		case error:
			args[i] = Text(Of(arg).In(wording))
		case Term:
			if words, ok := wording(arg); ok {
				args[i] = words
			}
		}
	}
	return fmt.Errorf(m.sentence.format, args...).Error()
}
