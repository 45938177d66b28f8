package orders

import (
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// tolerance holds the percentages by which an order may end above and below its amount.
type tolerance struct {
	over  *trim.Decimal // nil if nothing is said of it
	under trim.Decimal
}

var (
	signs     = strings.NewReplacer("−", "-", "–", "-", " ", "")
	plusMinus = regexp.MustCompile(`^(?:±|\+/?-|-/?\+)(.+)$`)
	twoSides  = regexp.MustCompile(`^([+-]?)([\d.,]+?%?)(?:/|;|\.\.+|…|to|,)?([+-])([\d.,]+%?)$|^([+-])([\d.,]+%?)/()([\d.,]+%?)$`)
)

// sides splits ±5 %, +10/-0 % or -5 % into the texts of its two percentages. A
// figure without a sign is an overrun.
func sides(text string) (over, under string) {
	compact := signs.Replace(text)
	if parts := plusMinus.FindStringSubmatch(compact); parts != nil {
		return parts[1], parts[1]
	}
	parts := twoSides.FindStringSubmatch(compact)
	if parts == nil {
		if rest, minus := strings.CutPrefix(compact, "-"); minus {
			return "", rest
		}
		return text, ""
	}
	firstSign := parts[1] + parts[5]
	secondSign := parts[3]
	over = parts[2] + parts[6]
	under = parts[4] + parts[8]
	if firstSign == secondSign {
		return text, ""
	}
	if firstSign == "-" || secondSign == "+" {
		over, under = under, over
	}
	if strings.Contains(compact, "%") {
		over = strings.TrimSuffix(over, "%") + "%"
		under = strings.TrimSuffix(under, "%") + "%"
	}
	return over, under
}

func chosenTolerance(c reading.Choice) (t tolerance, err error) {
	given := message.Given(c)
	percentage := func(text string) trim.Decimal {
		f, ok := figure.Parse(grid.Cell{Text: text})
		switch value := f.Only(); {
		case !ok, value.Sign() < 0, f.Unit.Named() && !f.Unit.Is(words.Percent):
			err = message.New("%s: must be a percentage, such as 5%% or +5/-10%%", given)
		case !f.Unit.Is(words.Percent) && value.Sign() > 0 && value.Cmp(figure.Whole(1)) < 0:
			err = message.New("%s: write %s%% or %s%%", given, value, value.Times(100))
		}
		return f.Only()
	}
	over, under := sides(grid.Tidy(c.Value))
	if over != "" {
		t.over = new(percentage(over))
	}
	if under != "" {
		t.under = percentage(under)
	}
	if t.under.Cmp(figure.Whole(100)) > 0 {
		err = message.New("%s: an order cannot be more than 100%% short", given)
	}
	return t, err
}

// toleranceOf returns the row's tolerance, or else the chosen one.
func (b *Book) toleranceOf(r grid.Row) tolerance {
	t := b.tolerance
	percentage := func(column int, text string) trim.Decimal {
		side := r
		side.Cells = slices.Clone(r.Cells)
		side.Cells[column].Text = text
		value, _ := b.Percentage(side, column)
		// "Min %" and "Max %" may be shares of the amount, such as 90 and 110.
		name := b.Heading(column).Name()
		hundred := figure.Whole(100)
		switch {
		case name == "max" && value.Cmp(hundred) >= 0:
			return value.Sub(hundred)
		case name == "min" && value.Times(2).Cmp(hundred) > 0 && value.Cmp(hundred) <= 0:
			return hundred.Sub(value)
		}
		return value
	}
	column := b.Column(words.Tolerance)
	if c := r.At(column); !c.Blank() {
		over, under := sides(c.Text)
		if under == "" && slices.Contains(b.Heading(column).Words, "±") {
			under = over
		}
		t = tolerance{}
		if over != "" {
			t.over = new(percentage(column, over))
		}
		if under != "" {
			t.under = percentage(column, under)
		}
	}
	if c := b.Get(r, words.Underrun); !c.Blank() {
		column = b.Column(words.Underrun)
		t.under = percentage(column, strings.TrimPrefix(signs.Replace(c.Text), "-"))
	}
	if t.under.Cmp(figure.Whole(100)) > 0 {
		b.Fail(r, column, "an order cannot be more than 100 %% short")
	}
	return t
}
