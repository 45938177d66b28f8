package planner

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/wording"
	"github.com/deckle/deckle/trim"
)

// shownBreaches leaves room for the orders' balance under the list. Each breach is marked at its place too.
const shownBreaches = 4

// brokenRules are a plan's breaches, worded for each place where the page shows them.
type brokenRules struct {
	Broken       int      // how many there are
	Breaches     []breach // the first few, for the top of the page
	MoreBreaches int
	At           map[int][]string // what each pattern breaks
	orders       map[string]bool  // those that a breach is about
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
		At: map[int][]string{}, orders: map[string]bool{},
	}
	for _, found := range all {
		listed := breach{Text: sentence(plainly(found.Cause))}
		if i := found.Pattern - 1; i >= 0 {
			pattern := message.Pattern(found.Pattern)
			listed.Text = sentence(calling(found.Cause, pattern, desk.PatternName(plan.Patterns, i)))
			listed.Link = fmt.Sprintf("%s&at=%d#pattern-%[2]d", address, i)
			rules.At[i] = append(rules.At[i], sentence(calling(found.Cause, pattern, "this pattern")))
		}
		if i := slices.IndexFunc(b.Orders, func(o trim.Order) bool { return o.ID == found.Order }); i >= 0 {
			rules.orders[found.Order] = true
			listed.Link = cmp.Or(listed.Link, fmt.Sprint("#order-", i))
		}
		if len(rules.Breaches) < shownBreaches {
			rules.Breaches = append(rules.Breaches, listed)
		}
	}
	return rules
}

// calling words a message for a planner, with another name for one pattern.
func calling(m message.Message, subject message.Pattern, name string) string {
	own := func(term message.Term) (string, bool) {
		other, is := term.(message.Pattern)
		return name, is && other == subject
	}
	return m.In(message.Wording(own).Or(wording.Plain))
}

func plainly(m message.Message) string { return m.In(wording.Plain) }
