package sheet_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/wording"
)

var (
	// usersText is what is quoted, the header of a cell, and the name of an encoding.
	usersText = regexp.MustCompile(`"[^"]*"|'[^' ]*"[^']*'|cell \S+ \(.*?\)|shift_jis`)
	technical = regexp.MustCompile(`--[a-z]|[a-z]_[a-z]|[a-z]\[\d|%!`)
)

// checkPlain holds for any file: as a page words its reading, only the user's own
// text may look like a flag or a JSON name.
func checkPlain(t *testing.T, account *reading.Reading) {
	t.Helper()
	if account == nil {
		return
	}
	var shown []string
	for _, n := range account.Notes {
		shown = append(shown, n.Source.Message().In(wording.Plain), n.Text.In(wording.Plain))
	}
	for _, table := range account.Tables {
		for _, c := range table.Columns {
			shown = append(shown, c.Meaning.In(wording.Plain))
		}
	}
	for _, text := range shown {
		if technical.MatchString(usersText.ReplaceAllString(text, "")) {
			t.Errorf("a page would show: %s", text)
		}
	}
}

func TestRowsAreReadBeforeThereIsStock(t *testing.T) {
	file := sheet.File{Name: "orders.csv", Data: []byte("Order,Width,kg\nStock machine,,\nA,wide,500\nB,800,500\n")}
	_, account, _ := sheet.ReadOrders(file, sheet.Request{})
	if len(account.Notes) != 1 || !account.Notes[0].Text.Has(reading.NoStock) {
		t.Errorf("without stock, the notes are %v", account.Notes)
	}

	batches, account, _ := sheet.ReadOrders(file, sheet.Request{RowsOnly: true})
	var got []string
	for _, n := range account.Notes {
		got = append(got, n.Text.String())
	}
	// That a weight needs stock with a weight is left out. The row that only speaks of stock is not.
	want := []string{"is not a number", `skipped for having no figures: line 2 "Stock machine"`}
	if batches != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and the notes %q, want %q", batches, got, want)
	}
}
