package planner

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/trim"
)

// itemList is the orders, the stock or the machines of a draft, with what has changed of each.
type itemList struct {
	Key, Title, Noun string
	Columns          []itemColumn
	Rows             []itemRow
	HasCut           bool
	New              *itemRow // what "Add" opens, where there is that
}

// Span is the number of all its columns: the name, the fields, what is cut and the buttons.
func (list itemList) Span() int {
	if list.HasCut {
		return len(list.Columns) + 3
	}
	return len(list.Columns) + 2
}

type itemColumn struct {
	Label, Unit string
	IsNumber    bool
	of          *field.Field
}

type itemRow struct {
	Key, FirstInput string       // for the ids of its elements
	Query           template.URL // for its actions
	Name, Noun      string
	Change          amend.Change
	Cells           []itemCell
	Cut             string
	Others          []string // the changes that have no column
	IsFinished      bool     // it is not listed, and all of it has been cut
	CanRevert       bool
	CanRemove       bool
	Editor          *itemEditor
}

type itemCell struct {
	Text, Was           string
	IsNumber, IsChanged bool
}

// itemsView lays out a review's changes. One item at a time is open, which keeps a form of 2,000 orders small.
type itemsView struct {
	units
	draft  *desk.Draft
	review *desk.Review
	open   *amend.Item
}

func newItemLists(d *desk.Draft, review *desk.Review, u units, query url.Values) []itemList {
	changes := review.Changes
	v := itemsView{units: u, draft: d, review: review}
	if query.Has("list") {
		v.open = new(itemIn(query))
	} else if i := slices.IndexFunc(changes.Rows(), v.hasTypedFault); i >= 0 {
		v.open = &changes.Rows()[i].Item
	}
	orders := v.list(field.Orders, "Orders", changes.Orders,
		field.Customer, field.OrderWidth, field.Min, field.Max, field.Due, field.Group)
	stock := v.list(field.Stocks, "Stock", changes.Stock, field.StockWidth, field.Available, field.StockLength, field.StockWeight)
	machines := v.list(field.Machines, "Machine", append(slices.Clip(changes.Machines), changes.Settings),
		field.CurrentSetting, field.Start, field.ChangeCost)
	orders.New = v.addition(field.Orders, changes.Orders, field.Measure)
	stock.New = v.addition(field.Stocks, changes.Stock, field.EdgeTrim, field.StockPieces)
	return []itemList{orders, stock, machines}
}

func (v itemsView) list(of *field.Field, title string, rows []amend.Row, columns ...*field.Field) itemList {
	list := itemList{Key: of.Name, Title: title, Noun: of.Noun}
	for _, f := range columns {
		says := func(r amend.Row) bool {
			text := r.Texts[f.Path()]
			return text != "" && (f != field.Max || text != r.Texts[field.Min.Name])
		}
		if slices.ContainsFunc(rows, says) {
			isNumber := f.Type != field.Text && f.Type != field.Time && f.Type != field.Widths
			label := f.Label
			if f == field.Min && v.draft.IsTomorrow() {
				label = "Left to make"
			}
			list.Columns = append(list.Columns, itemColumn{label, f.UnitIn(v.widths, v.currency), isNumber, f})
		}
	}
	for i, r := range rows {
		row := v.row(r, list.Columns)
		row.Key = fmt.Sprint(of.Name, "-", i)
		row.Noun = of.Noun
		row.IsFinished = of == field.Orders && r.Change == amend.Removed && v.review.IsFinished(v.draft, r)
		row.CanRevert = r.Change == amend.Changed || r.Change == "" && v.hasTypedFault(r)
		row.CanRemove = of != field.Machines
		list.HasCut = list.HasCut || row.Cut != ""
		list.Rows = append(list.Rows, row)
	}
	if v.draft.HasFile() { // what a file has changed may lie anywhere in a long list
		slices.SortStableFunc(list.Rows, func(a, b itemRow) int {
			const last = "~" // sorts after every word
			return cmp.Compare(cmp.Or(a.State(), last), cmp.Or(b.State(), last))
		})
	}
	return list
}

// State says in a word how the item has changed, if it has.
func (row itemRow) State() string {
	if row.IsFinished {
		return "finished"
	}
	return string(row.Change)
}

// Tally counts the rows in each State.
func (list itemList) Tally() string {
	counts := map[string]int{}
	for _, row := range list.Rows {
		counts[row.State()]++
	}
	delete(counts, "")
	var parts []string
	for _, state := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprint(counts[state], " ", state))
	}
	return strings.Join(parts, ", ")
}

func (v itemsView) row(r amend.Row, columns []itemColumn) itemRow {
	row := itemRow{Query: itemQuery(r.Item), Name: r.Name, Change: r.Change, Cut: v.cut(r)}
	row.FirstInput = typedPrefix + r.Item.Fields()[0].Path()
	if r.Item.List == "" {
		row.Name = v.nameOfAll()
	}
	others := r.Item.Fields()
	for _, c := range columns {
		was, isChanged := r.Was[c.of.Path()]
		cell := itemCell{Text: r.Texts[c.of.Path()], Was: was, IsNumber: c.IsNumber, IsChanged: isChanged}
		if c.of == field.Min {
			cell.Text += " " + r.Texts[field.Measure.Name]
		}
		row.Cells = append(row.Cells, cell)
		others = others.Without(c.of)
	}
	for _, f := range others {
		followsQuantity := f == field.Max && r.Texts[f.Name] == r.Texts[field.Min.Name] && r.Was[f.Name] == r.Was[field.Min.Name]
		if was, isChanged := r.Was[f.Path()]; isChanged && !followsQuantity {
			row.Others = append(row.Others, fmt.Sprintf("%s: %s → %s", f.Label, cmp.Or(was, "none"), cmp.Or(r.Texts[f.Path()], "none")))
		}
	}
	if v.open != nil && *v.open == r.Item && r.Change != amend.Removed {
		row.Editor = v.editor(r)
	}
	return row
}

// nameOfAll names the row of the batch's own costs, rules and times.
func (v itemsView) nameOfAll() string {
	if len(v.review.Changes.Machines) > 0 {
		return "All slitters"
	}
	return cmp.Or(v.review.Batches[0].Labels["machine"], "The slitter")
}

// cut is what has been made of an order, or used of a stock.
func (v itemsView) cut(r amend.Row) string {
	var amount trim.Decimal
	switch r.Item.List {
	case field.Orders.Name:
		amount = v.review.Work.Amounts[r.Name].Round(0)
	case field.Stocks.Name:
		amount = trim.NewDecimal(int64(v.review.Work.Rolls[r.Name]), 0)
	}
	if amount.IsZero() {
		return ""
	}
	return amount.String()
}
