// Package amend changes the batch of a plan that is open: by hand (apply.go), by a newer
// export (export.go) or list of stock (delivery.go), or into the next day's (tomorrow.go).
// compare.go says what differs afterwards. No function changes the batch that it is given.
package amend

import (
	"maps"
	"slices"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/typed"
)

// Item names an order, a stock or a machine. The zero Item is the batch's own costs, rules and times.
type Item struct {
	List  string `json:",omitempty"` // the name of its list
	ID    string `json:",omitempty"` // before any amendment
	Added int    `json:",omitempty"` // numbers those that were added by hand, from 1
}

// Amendment is all that a planner has done to one item. Drafts store it under these names.
type Amendment struct {
	Item
	Removed bool        `json:",omitempty"`
	Kept    bool        `json:",omitempty"` // as the earlier batch has it, whatever a file says
	Texts   typed.Texts `json:",omitempty"` // an empty one clears its field
}

// Amendments has at most one for each item. They hold only what was typed, so they
// apply as well to a batch that has changed meanwhile.
type Amendments []Amendment

// Of returns an item's amendment, which may say nothing.
func (list Amendments) Of(item Item) Amendment {
	if i := slices.IndexFunc(list, func(a Amendment) bool { return a.Item == item }); i >= 0 {
		return list[i]
	}
	return Amendment{Item: item}
}

// With puts an amendment in place of its item's last.
func (list Amendments) With(a Amendment) Amendments {
	list = slices.Clone(list)
	i := slices.IndexFunc(list, func(other Amendment) bool { return other.Item == a.Item })
	switch {
	case a.Removed && a.Added > 0:
		return slices.DeleteFunc(list, func(other Amendment) bool { return other.Item == a.Item })
	case i < 0:
		return append(list, a)
	}
	list[i] = a
	return list
}

// WithTexts adds what was typed to what had been.
func (list Amendments) WithTexts(item Item, texts typed.Texts) Amendments {
	if len(texts) == 0 {
		return list
	}
	a := list.Of(item)
	all := typed.Texts{}
	maps.Copy(all, a.Texts)
	maps.Copy(all, texts)
	a.Texts = all
	return list.With(a)
}

// Next returns the item that an addition to a list would be.
func (list Amendments) Next(to *field.Field) Item {
	item := Item{List: to.Name, Added: 1}
	for _, a := range list {
		item.Added = max(item.Added, a.Added+1)
	}
	return item
}

var (
	firstOfOrder = field.Table{field.OrderID, field.Customer, field.OrderWidth, field.Min, field.Max, field.Measure, field.Due, field.Group}
	clock        = field.Table{field.CurrentSetting, field.Schedule}
	editable     = map[string]field.Table{
		field.Orders.Name:   slices.Concat(firstOfOrder, field.Order.Without(firstOfOrder...).Without(field.MinKg, field.MaxKg)),
		field.Stocks.Name:   field.Stock,
		field.Machines.Name: slices.Concat(clock, field.Machine.Without(field.MachineID).Without(clock...)).Leaves(),
		"":                  slices.Concat(clock, field.Rules.Without(clock...), field.Material).Leaves(),
	}
)

// Fields returns those that can be typed for an item, in the order of a form.
func (item Item) Fields() field.Table { return editable[item.List] }
