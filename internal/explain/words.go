package explain

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/deckle/deckle/trim"
)

const mostListed = 12 // items in one sentence

// list joins items as "a, b and c".
func list[T any](items []T, word func(T) string) string { return joined(items, word, " and ") }

// either joins ids as "a, b or c".
func either(ids []string) string { return joined(ids, name, " or ") }

func joined[T any](items []T, word func(T) string, conjunction string) string {
	var words []string
	for _, item := range items[:min(len(items), mostListed)] {
		words = append(words, word(item))
	}
	if more := len(items) - mostListed; more > 0 {
		words = append(words, fmt.Sprintf("%d more like these", more))
	}
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + conjunction + words[last]
}

// subject begins a sentence about orders, with the verb that agrees.
func subject(b *trim.Batch, orders []demand, one, many string) string {
	names := list(orders, func(d demand) string {
		if d.LengthM.IsZero() {
			return fmt.Sprintf("%s (%s %s)", name(d.ID), d.Width, b.Unit)
		}
		return fmt.Sprintf("%s (%s %s × %s m)", name(d.ID), d.Width, b.Unit, d.LengthM)
	})
	if len(orders) == 1 {
		return "Order " + names + " " + one
	}
	return "Orders " + names + " " + many
}

func unitOf(order trim.Order) string {
	if order.Measure == trim.InRolls {
		return "rolls"
	}
	return string(order.Measure)
}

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
