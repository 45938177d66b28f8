package planner

import (
	"fmt"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/wording"
	"github.com/deckle/deckle/trim"
)

// shownBreaches keeps the list short. Each breach is at its place too.
const shownBreaches = 6

// brokenRules are a plan's breaches, worded for each place where the page shows them.
type brokenRules struct {
	Broken       int      // how many there are
	Breaches     []breach // the first few, for the top of the page
	MoreBreaches int
	At           map[int][]string  // what each pattern breaks
	Elsewhere    []string          // what no single pattern breaks
	ofOrders     map[string]string // for the table of orders
}

type breach struct{ Text, Link string }

// checkPlan takes the address of the plan's page, for the links.
func checkPlan(b *trim.Batch, plan *trim.Plan, address string) brokenRules {
	err := trim.Check(b, plan)
	all := finding.Breaches(err)
	if err != nil && len(all) == 0 { // it has no price
		all = []finding.Breach{{Cause: message.Of(err)}}
	}
	rules := brokenRules{
		Broken: len(all), MoreBreaches: max(len(all)-shownBreaches, 0),
		At: map[int][]string{}, ofOrders: map[string]string{},
	}
	for _, found := range all {
		listed := breach{Text: sentence(plainly(found.Cause))}
		if i := found.Pattern - 1; i >= 0 {
			pattern := message.Pattern(found.Pattern)
			listed.Text = sentence(calling(found.Cause, pattern, desk.PatternName(plan.Patterns, i)))
			listed.Link = fmt.Sprintf("%s&at=%d#pattern-%[2]d", address, i)
			rules.At[i] = append(rules.At[i], sentence(calling(found.Cause, pattern, "this pattern")))
		} else if len(rules.Elsewhere) < shownBreaches {
			rules.Elsewhere = append(rules.Elsewhere, listed.Text)
		}
		if found.Order != "" { // its row names the order
			rules.ofOrders[found.Order] = strings.TrimSpace(calling(found.Cause, message.Order(found.Order), ""))
			listed.Link = "#orders"
		}
		if len(rules.Breaches) < shownBreaches {
			rules.Breaches = append(rules.Breaches, listed)
		}
	}
	return rules
}

// calling words a message for a planner, with another name for one pattern or order.
func calling[T message.Pattern | message.Order](m message.Message, subject T, name string) string {
	own := func(term message.Term) (string, bool) {
		other, is := term.(T)
		return name, is && other == subject
	}
	return m.In(message.Wording(own).Or(wording.Plain))
}

func plainly(m message.Message) string { return m.In(wording.Plain) }
