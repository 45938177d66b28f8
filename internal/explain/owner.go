package explain

import (
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// owner is where a field is written: in a stock, an order or a machine, or in the batch itself.
type owner struct {
	list  *field.Field // of the batch; nil for the batch itself
	index int
}

// ownerGroup is owners that have the same fields.
type ownerGroup struct {
	fields field.Table
	owners []owner
}

func ownersOf(b *trim.Batch) []ownerGroup {
	items := func(list *field.Field, count int) ownerGroup {
		group := ownerGroup{fields: list.Parts}
		for i := range count {
			group.owners = append(group.owners, owner{list, i})
		}
		return group
	}
	return []ownerGroup{
		items(field.Stocks, len(b.Stock)),
		items(field.Orders, len(b.Orders)),
		{fields: field.Batch, owners: []owner{{}}},
		items(field.Machines, len(b.Machines)),
	}
}

// clearAll leaves out each field that matches, wherever it is written.
func clearAll(b *trim.Batch, matches func(*field.Field) bool) {
	for _, group := range ownersOf(b) {
		for _, f := range group.fields {
			if !matches(f) {
				continue
			}
			for _, o := range group.owners {
				f.Clear(o.in(b))
			}
		}
	}
}

// in returns the struct that is this owner in a batch, or in a copy of it.
func (o owner) in(b *trim.Batch) any {
	switch o.list {
	case field.Stocks:
		return &b.Stock[o.index]
	case field.Orders:
		return &b.Orders[o.index]
	case field.Machines:
		return &b.Machines[o.index]
	}
	return b
}

func (o owner) path(f *field.Field) string {
	if o.list == nil {
		return f.Place().String()
	}
	return o.list.Item(o.index).At(f).String()
}

func (o owner) restrictsBy(b *trim.Batch, f *field.Field) bool { return f.Restricts(o.in(b)) }

// lift writes a rule's Neutral out, since a machine without the rule would have the batch's.
func (o owner) lift(b *trim.Batch, f *field.Field) {
	if f.Neutral != 0 {
		field.Set(f, o.in(b), f.Neutral)
	} else {
		f.Clear(o.in(b))
	}
}

// terms returns what the sentences of a field may say of it as this owner has it.
func (o owner) terms(b *trim.Batch, f *field.Field) terms {
	who := "the batch"
	on := ""
	switch o.list {
	case field.Stocks:
		who = "stock " + name(b.Stock[o.index].ID)
		on = " on " + who
	case field.Machines:
		who = "machine " + name(b.Machines[o.index].ID)
		on = " on " + who
	case field.Orders:
		who = orderName(b.Orders[o.index].ID)
	}
	all := terms{"owner": message.Text(who), "on": message.Text(on), "value": o.value(b, f)}
	if object := f.Object(); object != nil {
		for _, part := range object.Parts {
			all[part.Name] = o.value(b, part)
		}
	}
	return all
}

// value words a field's value, if it is of a type that can block.
func (o owner) value(b *trim.Batch, f *field.Field) message.Message {
	switch f.Type {
	case field.Count, field.Limit:
		return message.Text(counted(field.Get[int](f, o.in(b)), f.Loosen.Noun))
	case field.Width:
		return message.New("%s %s", field.Get[trim.Width](f, o.in(b)), b.Unit)
	case field.Metres:
		return message.New("%s m", field.Get[trim.Decimal](f, o.in(b)))
	case field.Kilograms:
		return message.New("%s kg", field.Get[trim.Decimal](f, o.in(b)))
	case field.IDs:
		return joined(field.Get[trim.IDs](f, o.in(b)).List(), name, " or ")
	case field.Text, field.Choice:
		return message.Text(name(field.Get[string](f, o.in(b))))
	default:
		return message.Message{}
	}
}
