package message_test

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/message"
)

func labels(term message.Term) (string, bool) {
	switch term := term.(type) {
	case message.Field:
		return "Most pieces", true
	case message.Option:
		return "the field Stock", true
	case message.Message:
		return "", term.Kind() == message.Syntax
	}
	return "", false
}

func TestEachFrontEndWordsTheTermsAndLeavesTheUsersText(t *testing.T) {
	cause := message.New("%q is above %s; use %s%s", "--stock max_pieces 100%", message.Field("max_pieces"),
		message.Option{Name: "stock", Placeholder: "WIDTH"}, message.Syntax.New(" twice"))
	m := message.New("%s of %s: %w", message.Pattern(2), message.Order("A"), cause)

	const place = `pattern 2 of order "A": "--stock max_pieces 100%" is above `
	if got, want := m.String(), place+"max_pieces; use --stock WIDTH twice"; got != want {
		t.Errorf("on the command line: got %s, want %s", got, want)
	}
	if got, want := m.In(labels), place+"Most pieces; use the field Stock"; got != want {
		t.Errorf("on a page: got %s, want %s", got, want)
	}
}

func TestKindsArgumentsAndErrorsAreFoundWithin(t *testing.T) {
	const unread message.Kind = "unread"
	inner := unread.New("%s: %w", message.Field("kerf"), io.EOF)
	m := message.Join(" 100% ", message.New("%s", message.Field("width")), message.Message{}, inner)

	if got, want := m.String(), "width 100% kerf: EOF"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if !m.Has(unread) || m.Has(message.Syntax) || m.Kind() == unread {
		t.Errorf("the kinds of %q are wrong", m)
	}
	if got := message.All[message.Field](m); !slices.Equal(got, []message.Field{"width", "kerf"}) {
		t.Errorf("the fields are %v", got)
	}
	if _, found := message.First[message.Order](m); found {
		t.Error("found an order where there is none")
	}
	if !errors.Is(m, io.EOF) {
		t.Error("the wrapped error is lost")
	}
}

func TestAMessageIsItsTextInJSON(t *testing.T) {
	got, err := json.Marshal(message.New("use %s", message.Choice{Option: "column", Value: "width=Roll size"}))
	if want := `"use --column width=\"Roll size\""`; err != nil || string(got) != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

type kerf struct{}

func (kerf) String() string { return "kerf" }
func (kerf) Plain() string  { return "the cut's width" }

func TestAMessageMayKnowThePlannersWordsItself(t *testing.T) {
	advice := message.New("set %s to 0", kerf{}).Plainly("ignore %s", kerf{})
	m := message.New("%s is too wide%s; %s", kerf{}, message.Syntax.New(" (see --help)"), advice)

	if got, want := m.String(), "kerf is too wide (see --help); set kerf to 0"; got != want {
		t.Errorf("on the command line: got %s, want %s", got, want)
	}
	if got, want := m.In(message.Plain), "the cut's width is too wide; ignore the cut's width"; got != want {
		t.Errorf("on a page: got %s, want %s", got, want)
	}
}
