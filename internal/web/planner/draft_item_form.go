package planner

import (
	"html/template"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
)

// The form of an open item has each field twice. Only what differs was typed, and so is an amendment.
const (
	typedPrefix = "item-"
	shownPrefix = "shown-"
)

type itemEditor struct {
	First, More controls
	Shown       map[string]string // by the name of the hidden input
}

// firstControls is how many of an item's fields are in view before the rest is opened.
const firstControls = 8

// addition is the row of an item that is not there yet. Some fields start as the first item has them.
func (v itemsView) addition(to *field.Field, rows []amend.Row, usual ...*field.Field) *itemRow {
	item := v.draft.Amendments.Next(to)
	row := &itemRow{Key: to.Name + "-new", Query: itemQuery(item), Noun: to.Noun}
	if v.open == nil || *v.open != item {
		return row
	}
	texts := typed.Texts{}
	for _, f := range usual {
		if len(rows) > 0 {
			texts[f.Name] = rows[0].Texts[f.Name]
		}
	}
	row.Editor = v.editor(amend.Row{Item: item, Texts: texts})
	row.Editor.Shown = nil
	return row
}

func (v itemsView) editor(r amend.Row) *itemEditor {
	e := &itemEditor{Shown: map[string]string{}}
	faulty := v.faultyFields(r)
	var all controls
	for _, f := range r.Item.Fields() {
		text := r.Texts[f.Path()]
		isFaulty := slices.Contains(faulty, f)
		if typedText, wasTyped := v.draft.Amendments.Of(r.Item).Texts[f.Path()]; isFaulty && (wasTyped || r.Item.Added > 0) {
			text = typedText
		}
		c := v.control(typedPrefix+f.Path(), f, text)
		c.Invalid = isFaulty
		all = append(all, c)
		e.Shown[shownPrefix+f.Path()] = text
	}
	e.First = slices.Clip(all[:firstControls])
	e.More = all[firstControls:]
	if r.Item.List == field.Stocks.Name && r.Item.Added > 0 {
		like := v.likeControl(r.Item)
		e.First = append(e.First, like)
		e.Shown[shownPrefix+amend.Like] = like.Value
	}
	return e
}

// likeControl offers the stock that was there before any was added by hand.
func (v itemsView) likeControl(added amend.Item) control {
	c := control{
		Input: typedPrefix + amend.Like, Label: "Same material as", Value: v.draft.Amendments.Of(added).Texts[amend.Like],
		Help: "Its orders may take this too, and the cost follows from it.",
		Menu: []option.Entry{{Label: "not said"}},
	}
	for _, s := range v.review.Changes.Stock {
		if s.Item.Added == 0 && s.Change != amend.Removed {
			c.Menu = append(c.Menu, option.Entry{Value: s.Item.ID, Label: s.Name})
		}
	}
	return c
}

func (v itemsView) faultyFields(r amend.Row) (faulty field.Table) {
	for _, n := range v.review.Account.Notes {
		place, isInBatch := message.First[field.Place](n.Source.Name)
		if n.Level != reading.Fault || !isInBatch {
			continue
		}
		isOfSettings := r.Item.List == "" && place[0].Field != nil && place[0].Field.Type != field.List
		isOfItem := len(r.Place) > 0 && len(place) > 1 && place[0].Field == r.Place[0].Field && place[1].Index == r.Place[1].Index
		if isOfSettings || isOfItem {
			faulty = append(faulty, place.Field())
		}
	}
	return faulty
}

func (v itemsView) hasTypedFault(r amend.Row) bool {
	return len(v.draft.Amendments.Of(r.Item).Texts) > 0 && len(v.faultyFields(r)) > 0
}

func itemQuery(item amend.Item) template.URL {
	return template.URL(url.Values{"list": {item.List}, "id": {item.ID}, "added": {strconv.Itoa(item.Added)}}.Encode())
}

func itemIn(query url.Values) amend.Item {
	added, _ := strconv.Atoi(query.Get("added")) // or else it was not added
	return amend.Item{List: query.Get("list"), ID: query.Get("id"), Added: added}
}

// item returns the item that was open, and what was typed for it. A new one with no name and no width is none.
func (f form) item() (amend.Item, typed.Texts) {
	query, _ := url.ParseQuery(f.text("item")) // or else it has no fields
	item := itemIn(query)
	texts := typed.Texts{}
	paths := []string{amend.Like}
	for _, each := range item.Fields() {
		paths = append(paths, each.Path())
	}
	for _, path := range paths {
		input := typedPrefix + path
		if text := strings.TrimSpace(f.text(input)); f.has(input) && text != strings.TrimSpace(f.text(shownPrefix+path)) {
			texts[path] = text
		}
	}
	if item.Added > 0 && f.text(typedPrefix+"id")+f.text(typedPrefix+"width") == "" {
		return item, nil
	}
	return item, texts
}
