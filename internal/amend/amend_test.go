package amend_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/deckle/deckle/examples"
	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/trim"
)

func decode(t *testing.T, text string) *trim.Batch {
	t.Helper()
	b, err := trim.Decode([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func apply(b *trim.Batch, list ...amend.Amendment) (amend.Amended, *reading.Reading) {
	account := &reading.Reading{}
	return amend.Amendments(list).Apply(b, b, account.Log("")), account
}

func order(id string) amend.Item { return amend.Item{List: "orders", ID: id} }

func stock(id string) amend.Item { return amend.Item{List: "stock", ID: id} }

// spell writes the orders as "A 10–12 [c1]", and then the stock as "c1×3".
func spell(b *trim.Batch) string {
	var words []string
	for _, o := range b.Orders {
		words = append(words, fmt.Sprintf("%s %d–%d %v", o.ID, o.Min, o.Max, o.Stock.List()))
	}
	for _, s := range b.Stock {
		words = append(words, s.ID+"×"+typed.Text(stock("").Fields().Named("available"), &s, nil))
	}
	return strings.Join(words, ", ")
}

const coils = `{"remnant": {"min_width": 200, "worth": 0.5},
	"stock": [{"id": "k1", "width": 2000, "available": 1, "cost": 1000}, {"id": "k2", "width": 2000, "available": 3},
		{"id": "l1", "width": 2000, "available": 2}],
	"orders": [{"id": "A", "width": 800, "min": 6, "max": 8, "group": "kraft", "stock": ["k1", "k2"], "price": 9},
		{"id": "B", "width": 1000, "min": 2, "group": "liner", "stock": ["l1"], "price": 7}]}`

func TestTypingEveryFieldAsItIsShownChangesNothing(t *testing.T) {
	names, _ := fs.Glob(examples.Files, "*.json")
	for _, name := range append(names, "") {
		text, err := examples.Files.ReadFile(name)
		if err != nil {
			text = []byte(coils)
		}
		b := decode(t, string(text))
		before := b.Canonical()
		untouched, _ := apply(b)
		var all []amend.Amendment
		for _, row := range untouched.Compare(b).Rows() {
			all = append(all, amend.Amendment{Item: row.Item, Texts: row.Texts})
		}
		retyped, account := apply(b, all...)
		if account.Err() != nil || !bytes.Equal(retyped.Canonical(), before) || !bytes.Equal(b.Canonical(), before) {
			t.Errorf("%s: %v\n got %s\nwant %s", name, account.Err(), retyped.Canonical(), before)
		}
	}
}

func TestAmendmentsKeepWhatDependsOnThem(t *testing.T) {
	for want, a := range map[string]amend.Amendment{
		"A 10–12 [k1 k2], B 2–2 [l1], k1×1, k2×3, l1×2": {Item: order("A"), Texts: typed.Texts{"min": "10"}},
		"A 6–6 [k1 k2], B 2–2 [l1], k1×1, k2×3, l1×2":   {Item: order("A"), Texts: typed.Texts{"max": ""}},
		"A 6–8 [k2], B 2–2 [l1], k2×3, l1×2":            {Item: stock("k1"), Removed: true},
		"A 6–8 [k1 k2], B 2–2 [l1], k1×1, k2×3, l1×0":   {Item: stock("l1"), Removed: true},
		"A 6–8 [k1 k2], B 2–2 [new], k1×1, k2×3, new×2": {Item: stock("l1"), Texts: typed.Texts{"id": "new", "width": "1500"}},
	} {
		if got, account := apply(decode(t, coils), a); spell(got.Batch) != want || account.Err() != nil {
			t.Errorf("%+v gives %s: %v", a, spell(got.Batch), account.Err())
		}
	}
}

func TestWhatIsAddedByHandKeepsToItsMaterial(t *testing.T) {
	rush := amend.Amendment{
		Item: amend.Item{List: "orders", Added: 1}, Texts: typed.Texts{"id": "R", "width": "400", "min": "1", "group": "kraft"},
	}
	coil := amend.Amendment{Item: amend.Item{List: "stock", Added: 2}, Texts: typed.Texts{"id": "k9", "width": "1500", "available": "1"}}
	if _, account := apply(decode(t, coils), rush, coil); len(account.Notes) != 1 {
		t.Errorf("a coil that no order takes has the notes %v", account.Notes)
	}
	coil.Texts[amend.Like] = "k1"
	out, account := apply(decode(t, coils), rush, coil)
	got := fmt.Sprint(spell(out.Batch), " at ", out.Stock[3].Cost)
	if got != "A 6–8 [k1 k2 k9], B 2–2 [l1], R 1–1 [k1 k2 k9], k1×1, k2×3, l1×2, k9×1 at 750" || len(account.Notes) > 0 {
		t.Errorf("the batch is %s: %v", got, account.Notes)
	}
	if row := out.Compare(decode(t, coils)).Orders[0]; row.Change != "" {
		t.Errorf("a new coil shows as a change of the order: %v", row.Was)
	}
}

func TestAFaultNamesItsItemAndField(t *testing.T) {
	for want, texts := range map[string]typed.Texts{
		`.min = "5 kg": is not a number`:   {"min": "5 kg"},
		`.min: is required`:                {"min": ""},
		`.width = "1,250": write a number`: {"width": "1,250"},
		`.max = 2: must not be below`:      {"max": "2"},
		`is also the id of`:                {"id": "B"},
		`needs "schedule"`:                 {"due": "2026-06-01 10:00"},
	} {
		_, account := apply(decode(t, coils), amend.Amendment{Item: order("A"), Texts: texts})
		if len(account.Notes) != 1 || !strings.Contains(fmt.Sprint(account.Err()), want) {
			t.Errorf("%v gives %v, want %s", texts, account.Err(), want)
		}
	}
}

func TestOnlyTheLocksOfWhatShrinksAreReleased(t *testing.T) {
	b := decode(t, coils)
	b.Locked = []trim.Pattern{
		{Stock: "k2", Rolls: 3, Pieces: []trim.Piece{{Order: "A", Count: 2}}},
		{Stock: "l1", Rolls: 1, Pieces: []trim.Piece{{Order: "B", Count: 2}}},
	}
	out, account := apply(b,
		amend.Amendment{Item: order("A"), Texts: typed.Texts{"min": "2"}}, amend.Amendment{Item: order("B"), Texts: typed.Texts{"min": "4"}})
	if held := out.ReleaseLocks(b, account.Log("")); len(held) != 1 || held[0].Stock != "l1" || len(account.Notes) != 1 {
		t.Errorf("%+v stay locked, with the notes %v", held, account.Notes)
	}
}

func TestOrdersKeepTheirNamesWhenAFinishedRowIsLeftOut(t *testing.T) {
	batch := func(orders string) *trim.Batch {
		var list []string
		for order := range strings.FieldsSeq(orders) {
			id, width, _ := strings.Cut(order, "=")
			list = append(list, fmt.Sprintf(`{"id": %q, "width": %s, "min": 1}`, id, width))
		}
		return decode(t, `{"stock": [{"width": 2000}], "orders": [`+strings.Join(list, ",")+`]}`)
	}
	for _, c := range []struct {
		plan, export, want string
		areNamed           bool
	}{
		{"1=900 2=600 3=500", "1=600 2=500 3=450", "2|3|3 (2)", false},
		{"1=900 2=600", "1=450 2=600", "1 (2)|2", false},
		{"7/1=900 7/2=600 8=500", "7=600 8=550 9=900", "7/2|8|9", true},
		{"1=900 2=900", "1=900", "2", false},
		{"7/1=900 7/2=900 7/3=900", "7/1=900 7/2=900", "7/2|7/3", true},
		{"7/1=900 7/2=900", "7/1=900 7/2=900", "7/1|7/2", true},
		{"7=900", "7/10=600 7/20=900", "7/10|7", true},
		{"26/4711=900 26/4712=600", "26/4712=600 26/4720=900", "26/4712|26/4720", true},
		{"7/10=900 7/20=600", "7/20=600 7/30=900", "7/20|7/30", true},
	} {
		work := amend.Work{Amounts: map[string]trim.Decimal{batch(c.plan).Orders[0].ID: trim.NewDecimal(1, 0)}}
		var ids []string
		for _, o := range work.KeepNames(batch(c.export), batch(c.plan), c.areNamed).Orders {
			ids = append(ids, o.ID)
		}
		if got := strings.Join(ids, "|"); got != c.want {
			t.Errorf("%s after %s is named %s, want %s", c.export, c.plan, got, c.want)
		}
	}
}

func TestTomorrowHasWhatIsLeftAndKeepsMaterialsApart(t *testing.T) {
	today := decode(t, coils)
	work, err := amend.WorkOf(today, []trim.Pattern{
		{Stock: "l1", Rolls: 1, Pieces: []trim.Piece{{Order: "B", Count: 2}}},
		{Stock: "k1", Rolls: 1, Pieces: []trim.Piece{{Order: "A", Count: 2}}, Remnant: 400_000_000},
	})
	if err != nil {
		t.Fatal(err)
	}
	next, materials := work.Later(today, 1)
	next.Orders = work.Remaining(next.Orders)
	if got := spell(next); got != "A 4–6 [k1 remnant 400 k2], k2×3, l1×1, k1 remnant 400×1" || next.Validate() != nil {
		t.Errorf("tomorrow is %s: %v", got, next.Validate())
	}
	if got := fmt.Sprint(next.CurrentSetting, next.Stock[2].Cost); got != "[800 800] 100" {
		t.Errorf("the knives and the remnant's cost are %s", got)
	}

	// The export is read with the first day's list, which has the used coil and no remnant.
	export := decode(t, strings.Replace(strings.Replace(coils, `"A"`, `"C"`, 1), `"stock": ["l1"], `, ``, 1))
	later := amend.WithOrders(next, export, []string{"k1"}, new(reading.Reading).Log(""))
	materials.Apply(later)
	if got := spell(later); got != "C 6–8 [k1 remnant 400 k2], B 2–2 [k2 l1], k2×3, l1×1, k1 remnant 400×1" {
		t.Errorf("with an export it is %s", got)
	}
}
