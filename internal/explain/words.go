package explain

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// mostListed keeps the items of one sentence to what a person will read.
const mostListed = 12

// terms holds what the placeholders in a field's sentences stand for: see field.Loosening.
type terms map[string]message.Message

func (t terms) fill(sentence string) message.Message {
	var args []any
	format := os.Expand(strings.ReplaceAll(sentence, "%", "%%"), func(placeholder string) string {
		args = append(args, t[placeholder])
		return "%s"
	})
	return message.New(format, args...)
}

// phrase is a part of a sentence.
type phrase interface{ string | message.Message }

// list joins items as "a, b and c".
func list[T any, P phrase](items []T, word func(T) P) message.Message {
	return joined(items, word, " and ")
}

func joined[T any, P phrase](items []T, word func(T) P, conjunction string) message.Message {
	var words []message.Message
	for _, item := range items[:min(len(items), mostListed)] {
		words = append(words, message.New("%s", word(item)))
	}
	if more := len(items) - mostListed; more > 0 {
		words = append(words, message.New("%d more like these", more))
	}
	if len(words) == 0 {
		return message.Message{}
	}
	last := len(words) - 1
	return message.Join(conjunction, message.Join(", ", words[:last]...), words[last])
}

// subject begins a sentence about orders, with the verb that agrees.
func subject(b *trim.Batch, orders []demand, one, many string) message.Message {
	names := list(orders, func(d demand) string {
		if d.LengthM.IsZero() {
			return fmt.Sprintf("%s (%s %s)", name(d.ID), d.Width, b.Unit)
		}
		return fmt.Sprintf("%s (%s %s × %s m)", name(d.ID), d.Width, b.Unit, d.LengthM)
	})
	if len(orders) == 1 {
		return message.New("Order %s %s", names, one)
	}
	return message.New("Orders %s %s", names, many)
}

func unitOf(order trim.Order) string {
	if order.Measure == trim.InRolls {
		return "rolls"
	}
	return string(order.Measure)
}

func singular(units string) string { return strings.TrimSuffix(units, "s") }

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// name quotes an id that is more than a plain word, so that it cannot pass for
// a part of the sentence or start a line of its own.
func name(id string) string {
	if strings.ContainsFunc(id, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./", r)
	}) {
		return strconv.Quote(id)
	}
	return id
}

// orderName keeps an id such as 3 from reading as a quantity.
func orderName(id string) string {
	if strings.ContainsFunc(id, unicode.IsLetter) {
		return name(id)
	}
	return "order " + name(id)
}
