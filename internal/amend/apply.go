package amend

import (
	"slices"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// Amended is a batch after its amendments. It is whole but for the values that have a fault.
type Amended struct {
	*trim.Batch
	items map[*field.Field][]Item // of each list, by index
}

// Apply makes the amendments, fills in the defaults, and leaves every fault in the log.
// It does not look at the locked patterns. What is kept comes from earlier, which may be nil.
func (list Amendments) Apply(b, earlier *trim.Batch, log reading.Log) Amended {
	if earlier == nil {
		earlier = b
	}
	out := Amended{Batch: new(*b), items: map[*field.Field][]Item{}}
	unit := words.UnitNamed(b.Unit)
	e := editor{list, out, typed.Converter{Log: log, Bare: unit, Batch: unit, Zone: Zone(b)}}
	e.set(out.Batch, nil, list.Of(Item{}))
	out.Orders = amendList(e, field.Orders, b.Orders, earlier.Orders, e.order)
	out.Machines = amendList(e, field.Machines, b.Machines, earlier.Machines, e.machine)
	out.Stock = amendList(e, field.Stocks, b.Stock, earlier.Stock, e.stock)
	out.confineKept(list, b, earlier)
	out.joinGroups(b)
	out.admitStock(list, b, log)
	if slices.ContainsFunc(list, func(a Amendment) bool { return a.List == field.Stocks.Name }) {
		out.followStock(b.Stock)
	}
	out.Locked = nil
	out.Manual = nil
	err := out.Complete()
	if len(out.Orders) > 0 && !log.Failed() { // else its faults only follow from the others
		log.Refuse(err)
	}
	out.Locked = b.Locked
	out.Manual = b.Manual
	return out
}

// Zone returns that in which a batch's times are shown and typed: its clock's.
func Zone(b *trim.Batch) *time.Location {
	for _, m := range b.Slitters() {
		if m.Schedule != nil {
			return m.Schedule.Start.Location()
		}
	}
	return time.Local
}

type editor struct {
	Amendments
	out     Amended
	convert typed.Converter
}

// listed is what a batch has a list of.
type listed interface {
	trim.Order | trim.Stock | trim.Machine
}

func idOf[T listed](list *field.Field, one *T) string {
	return field.Get[string](list.Parts.Named("id"), one)
}

func indexOf[T listed](list *field.Field, all []T, id string) int {
	for i := range all {
		if idOf(list, &all[i]) == id {
			return i
		}
	}
	return -1
}

// amendList returns a copy of one of the batch's lists, in which change has set what was typed.
func amendList[T listed](e editor, list *field.Field, own, earlier []T, change func(*T, field.Place, Amendment)) (amended []T) {
	add := func(one T, a Amendment) {
		if a.Kept {
			if i := indexOf(list, earlier, a.ID); i >= 0 {
				one = earlier[i]
			}
		}
		if len(a.Texts) > 0 {
			id, renamed := a.Texts["id"]
			if !renamed {
				id = a.ID
			}
			change(&one, list.Place().Named(len(amended), id), a)
		}
		amended = append(amended, one)
		e.out.items[list] = append(e.out.items[list], a.Item)
	}
	for i := range own {
		if a := e.Of(Item{List: list.Name, ID: idOf(list, &own[i])}); !a.Removed {
			add(own[i], a)
		}
	}
	for _, a := range e.Amendments {
		var blank T
		switch {
		case a.List != list.Name, a.Removed, a.Added == 0 && indexOf(list, own, a.ID) >= 0:
		case a.Added > 0, a.Kept && indexOf(list, earlier, a.ID) >= 0:
			add(blank, a)
		case len(a.Texts) > 0:
			e.convert.Log.Warn("%s has gone meanwhile, so its changes are not used", list.Place().Named(0, a.ID))
		}
	}
	return amended
}

// set gives an owner what was typed. Of an object, clearing a required part clears the whole.
func (e editor) set(owner any, place field.Place, a Amendment) {
	var emptied field.Table
	for _, f := range a.Fields() {
		text, wasTyped := a.Texts[f.Path()]
		at := reading.Place{Name: message.New("%s", place.At(f))}
		isNeeded := f.Required && f.Object() == nil || f.Name == "id"
		switch {
		case !wasTyped && a.Added == 0:
		case text == "" && isNeeded:
			e.convert.Log.Fail(reading.Source{Place: at}, "is required")
		case text == "" && f.Required:
			emptied = append(emptied, f.Object())
		case text == "", f.Implied && text == f.Choices[0]:
			f.Clear(owner)
		default:
			if v, ok := typed.FromText(f, text, at, e.convert.Log); ok {
				e.convert.Set(f, owner, v)
			}
		}
	}
	for _, object := range emptied {
		object.Clear(owner)
	}
}

func (a Amendment) has(f *field.Field) bool {
	_, wasTyped := a.Texts[f.Path()]
	return wasTyped
}

// defaultMax asks trim.Batch.Complete for the greatest quantity.
const defaultMax = -1

// order moves the tolerance along with the quantity, unless that was typed too.
func (e editor) order(o *trim.Order, place field.Place, a Amendment) {
	before := *o
	e.set(o, place, a)
	moved := withQuantity(before, o.Min)
	switch {
	case a.Texts[field.Max.Name] != "":
	case a.has(field.Max), a.Added > 0, o.Measure != before.Measure:
		o.Max = defaultMax
	default:
		o.Max = moved.Max
	}
	if !a.has(field.Least) {
		o.Least = moved.Least
	}
}

// withQuantity keeps the amounts by which an order may end over and short.
func withQuantity(o trim.Order, quantity int) trim.Order {
	more := quantity - o.Min
	o.Min = quantity
	o.Max += more
	if o.Least > 0 {
		o.Least = max(o.Least+more, 0)
	}
	return o
}

// stock works out again the defaults that came from what was changed.
func (e editor) stock(s *trim.Stock, place field.Place, a Amendment) {
	usedWhole := s.MaxUsed == s.Width-2*s.EdgeTrim
	e.set(s, place, a)
	if usedWhole && !a.has(field.MaxUsed) {
		s.MaxUsed = 0
	}
	if a.Texts[field.Cost.Name] != "" && a.Texts[field.CostPerKg.Name] == "" {
		s.CostPerKg = nil
	}
	if a.Added > 0 || a.has(field.Cost) || a.has(field.CostPerKg) {
		s.CostIsMaterial = s.CostPerKg == nil && a.Texts[field.Cost.Name] == ""
	}
}

// machine completes half a rule from the batch's.
func (e editor) machine(m *trim.Machine, place field.Place, a Amendment) {
	for _, f := range a.Fields() {
		if whole := f.Object(); whole != nil && a.has(f) && !whole.Given(m) {
			whole.Copy(m, e.out.Batch)
		}
	}
	e.set(m, place, a)
}

// confineKept holds an order that is kept to the stock that it could take before. A file may have brought other materials.
func (out Amended) confineKept(list Amendments, b, earlier *trim.Batch) {
	wasThere := allower(trim.Only(StockIDs(earlier)...))
	for i, item := range out.items[field.Orders] {
		if a := list.Of(item); a.Kept && !a.has(field.OrderStock) {
			own := out.Orders[i].Stock
			out.Orders[i].Stock = restricted(b, func(stock string) bool { return wasThere(stock) && own.Allows(stock) }, own)
		}
	}
}

// followStock keeps the lists of stock true where one was renamed or removed.
func (out Amended) followStock(before []trim.Stock) {
	names := map[string]string{}
	for i, item := range out.items[field.Stocks] {
		names[item.ID] = out.Stock[i].ID
	}
	var removed []string
	for _, s := range before {
		if _, stays := names[s.ID]; !stays {
			removed = append(removed, s.ID)
			out.Stock = append(out.Stock, s)
		}
	}
	for _, ids := range stockLists(out.Batch) {
		renamed := ids.List()
		for i, id := range renamed {
			if name := names[id]; name != "" {
				renamed[i] = name
			}
		}
		*ids = trim.Only(renamed...)
	}
	retire(out.Batch, removed)
	for _, s := range out.Stock[len(out.items[field.Stocks]):] {
		out.items[field.Stocks] = append(out.items[field.Stocks], Item{List: field.Stocks.Name, ID: s.ID})
	}
}
