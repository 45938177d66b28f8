package amend

import (
	"cmp"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/trim"
)

// Change is how an item differs from the earlier batch's. The zero value is not at all.
type Change string

// The changes.
const (
	Added   Change = "added"
	Changed Change = "changed"
	Removed Change = "removed"
)

// Row is one item of an amended batch, or one that only the earlier batch has.
type Row struct {
	Item   Item
	Name   string // its id as it is now
	Place  field.Place
	Change Change
	Texts  typed.Texts
	Was    typed.Texts // of the fields that have changed
}

// Comparison is an amended batch beside an earlier one.
type Comparison struct {
	Orders, Stock, Machines []Row
	Settings                Row
}

// Compare pairs items by their ids.
func (out Amended) Compare(earlier *trim.Batch) Comparison {
	zone := Zone(out.Batch)
	c := Comparison{
		Orders:   compareList(field.Orders, out.Orders, earlier.Orders, out.items[field.Orders], zone),
		Stock:    compareList(field.Stocks, out.Stock, earlier.Stock, out.items[field.Stocks], zone),
		Machines: compareList(field.Machines, out.Machines, earlier.Machines, out.items[field.Machines], zone),
		Settings: Row{Texts: textsOf(Item{}, out.Batch, zone)}.since(textsOf(Item{}, earlier, zone)),
	}
	wasThere := allower(trim.Only(StockIDs(earlier)...))
	lasting := slices.DeleteFunc(StockIDs(out.Batch), func(id string) bool { return !wasThere(id) })
	overlookStock(c.Orders, field.Orders, out.Orders, earlier.Orders, lasting)
	overlookStock(c.Machines, field.Machines, out.Machines, earlier.Machines, lasting)
	return c
}

// overlookStock calls an order or a machine unchanged whose list of stock only follows what has come and gone.
func overlookStock[T listed](rows []Row, list *field.Field, now, earlier []T, lasting []string) {
	f := list.Parts.Named(field.OrderStock.Name)
	for i := range now {
		row := &rows[i]
		if _, differs := row.Was[f.Path()]; !differs {
			continue
		}
		takes := allower(field.Get[trim.IDs](f, &now[i]))
		took := allower(field.Get[trim.IDs](f, &earlier[indexOf(list, earlier, row.Name)]))
		if !slices.ContainsFunc(lasting, func(id string) bool { return takes(id) != took(id) }) {
			delete(row.Was, f.Path())
		}
		if len(row.Was) == 0 {
			row.Change = ""
		}
	}
}

// Rows returns all that there are.
func (c Comparison) Rows() []Row {
	return slices.Concat(c.Orders, c.Stock, c.Machines, []Row{c.Settings})
}

// Differs reports whether anything has changed.
func (c Comparison) Differs() bool {
	return slices.ContainsFunc(c.Rows(), func(r Row) bool { return r.Change != "" })
}

func compareList[T listed](list *field.Field, now, earlier []T, items []Item, zone *time.Location) (rows []Row) {
	unpaired := map[string]*T{}
	for i := range earlier {
		unpaired[idOf(list, &earlier[i])] = &earlier[i]
	}
	for i := range now {
		row := Row{Item: items[i], Name: idOf(list, &now[i]), Place: list.Item(i), Texts: textsOf(items[i], &now[i], zone)}
		if before := unpaired[row.Name]; before != nil {
			row = row.since(textsOf(row.Item, before, zone))
			delete(unpaired, row.Name)
		} else {
			row.Change = Added
		}
		rows = append(rows, row)
	}
	for i := range earlier {
		if item := (Item{List: list.Name, ID: idOf(list, &earlier[i])}); unpaired[item.ID] != nil {
			rows = append(rows, Row{Item: item, Name: item.ID, Change: Removed, Texts: textsOf(item, &earlier[i], zone)})
		}
	}
	return rows
}

func textsOf(item Item, owner any, zone *time.Location) typed.Texts {
	texts := typed.Texts{}
	for _, f := range item.Fields() {
		texts[f.Path()] = typed.Text(f, owner, zone)
	}
	if item.List == field.Orders.Name {
		texts[field.Measure.Name] = cmp.Or(texts[field.Measure.Name], field.Measure.Choices[0])
	}
	return texts
}

func (r Row) since(earlier typed.Texts) Row {
	r.Was = typed.Texts{}
	for path, text := range earlier {
		if r.Texts[path] != text {
			r.Was[path] = text
			r.Change = Changed
		}
	}
	return r
}

// usual are the fields whose absence from a new order changes the plan without a word:
// it would share a raw roll with any material, or earn nothing.
var usual = field.Table{field.Group, field.OrderStock, field.OrderLength, field.Price}

// WarnOfGaps names what a new order lacks that all the others have.
func (c Comparison) WarnOfGaps(log reading.Log) {
	isOld := func(r Row) bool { return r.Change != Added }
	for _, f := range usual {
		lacks := func(r Row) bool { return r.Texts[f.Path()] == "" }
		if !slices.ContainsFunc(c.Orders, isOld) || slices.ContainsFunc(c.Orders, func(r Row) bool { return isOld(r) && lacks(r) }) {
			continue
		}
		for _, r := range c.Orders {
			if lacks(r) {
				log.Warn("%s has no %s, though the earlier orders all have", message.Order(r.Name), f)
			}
		}
	}
}

// ReleaseLocks returns the locked patterns that still hold, and tells of the others: those whose
// stock or orders have gone, shrunk or changed in size. A pattern that is cut is never released.
func (out Amended) ReleaseLocks(earlier *trim.Batch, log reading.Log) []trim.Pattern {
	released := 0
	holding := slices.DeleteFunc(slices.Clone(out.Locked), func(p trim.Pattern) bool {
		isUpset := func(piece trim.Piece) bool {
			return upsets(field.Orders, out.Orders, earlier.Orders, piece.Order, orderHolds)
		}
		if p.Cut || !slices.ContainsFunc(p.Pieces, isUpset) && !upsets(field.Stocks, out.Stock, earlier.Stock, p.Stock, stockHolds) {
			return false
		}
		released++
		return true
	})
	if released > 0 {
		log.Warn("locked patterns whose orders or stock have changed are planned anew: %d in all", released)
	}
	return holding
}

func upsets[T listed](list *field.Field, now, earlier []T, id string, holds func(now, earlier T) bool) bool {
	i := indexOf(list, now, id)
	k := indexOf(list, earlier, id)
	return i < 0 || k >= 0 && !holds(now[i], earlier[k])
}

func orderHolds(now, earlier trim.Order) bool {
	return now.Width == earlier.Width && now.Measure == earlier.Measure && now.LengthM.Equal(earlier.LengthM) && now.Max >= earlier.Max
}

func stockHolds(now, earlier trim.Stock) bool {
	isEnough := now.Available == nil || earlier.Available != nil && *now.Available >= *earlier.Available
	return isEnough && now.Width >= earlier.Width && now.MaxUsed >= earlier.MaxUsed
}
