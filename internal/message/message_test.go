package message_test

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/message"
)

type name string

func (n name) String() string { return string(n) }

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func labels(term message.Term) (string, bool) {
	switch term := term.(type) {
	case name:
		return "Most pieces", true
	case message.Option:
		return "the field Stock", true
	case message.Message:
		return "", term.Kind() == message.Syntax
	}
	return "", false
}

func TestEachFrontEndWordsTheTermsAndLeavesTheUsersText(t *testing.T) {
	cause := message.New("%q is above %s; use %s%s", "--stock max_pieces 100%", name("max_pieces"),
		message.Option{Name: "stock", Placeholder: "WIDTH"}, message.Syntax.New(" twice"))
	m := message.New("%s of %s: %w", message.Pattern(2), message.Order("A"), cause)

	const place = `pattern 2 of order "A": "--stock max_pieces 100%" is above `
	expect(t, m.String(), place+"max_pieces; use --stock WIDTH twice")
	expect(t, m.In(labels), place+"Most pieces; use the field Stock")
}

func TestKindsArgumentsAndErrorsAreFoundWithin(t *testing.T) {
	const unread message.Kind = "unread"
	inner := unread.New("%s: %w", name("kerf"), io.EOF)
	m := message.Join(" 100% ", message.New("%s", name("width")), message.Message{}, inner)

	expect(t, m.String(), "width 100% kerf: EOF")
	if !m.Has(unread) || m.Has(message.Syntax) || m.Kind() == unread {
		t.Errorf("the kinds of %q are wrong", m)
	}
	if got := message.All[name](m); !slices.Equal(got, []name{"width", "kerf"}) {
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

	expect(t, m.String(), "kerf is too wide (see --help); set kerf to 0")
	expect(t, m.In(message.Plain), "the cut's width is too wide; ignore the cut's width")
}
