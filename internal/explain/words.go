package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/deckle/deckle/trim"
)

const (
	mostListed       = 12 // items in one sentence
	mostAlternatives = 3
	mostTurns        = 3 // in an alternative
)

// advice words the remedies, which come smallest first. Each also needs the
// orders that are too wide to be left out.
func advice(tooWide []trim.Order, remedies []remedy) []string {
	if len(remedies) == 0 {
		return []string{"There was no time to find a change that makes a plan possible. A longer time limit may find one."}
	}
	var without []string
	if len(tooWide) > mostListed {
		without = []string{fmt.Sprintf("leaving out the %d orders that are wider than every stock", len(tooWide))}
	} else if len(tooWide) > 0 {
		without = []string{"leaving out " + list(tooWide, func(o trim.Order) string { return orderName(o.ID) })}
	}
	words := func(r remedy) string {
		phrases := slices.Clone(without)
		for _, t := range r.turns {
			phrases = append(phrases, t.phrase(t.steps))
		}
		return list(phrases, func(phrase string) string { return phrase })
	}
	lines := []string{"The smallest change found that makes a plan possible, confirmed by solving: " + words(remedies[0]) + "."}
	for _, r := range remedies[1:] {
		if line := "Or: " + words(r) + "."; len(lines) <= mostAlternatives && len(r.turns) <= mostTurns && (r.tight || len(r.turns) == 1) {
			lines = append(lines, line)
		}
	}
	return lines
}

// list joins items as "a, b and c".
func list[T any](items []T, word func(T) string) string {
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
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// subject begins a sentence about orders, with the verb that agrees.
func subject(b *trim.Batch, orders []trim.Order, one, many string) string {
	names := list(orders, func(o trim.Order) string { return fmt.Sprintf("%s (%s %s)", name(o.ID), o.Width, b.Unit) })
	if len(orders) == 1 {
		return "Order " + names + " " + one
	}
	return "Orders " + names + " " + many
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
