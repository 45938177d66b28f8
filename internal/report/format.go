package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/trim"
)

// wording words a message for one front end.
type wording func(message.Message) string

func onCommandLine(m message.Message) string { return m.String() }

func onPage(m message.Message) string { return m.In(message.Plain) }

// Plain makes a text safe to print, whatever names it holds. Only its line
// breaks stay as they are.
func Plain(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = plain(line)
	}
	return strings.Join(lines, "\n")
}

// plain makes a user's text safe to show: whatever could steer a terminal,
// break a line or reorder its neighbours is spelt out as an escape.
func plain(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, steers) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if steers(r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func steers(r rune) bool {
	return (r < ' ' || r > '~') && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// cellWidths ignores the locale, so that a list is laid out alike everywhere.
var cellWidths = &runewidth.Condition{StrictEmojiNeutral: true}

// columns is how many terminal cells text takes.
func columns(text string) int { return cellWidths.StringWidth(text) }

// shorten fits text into the given cells. It drops the middle, since order
// numbers tend to differ at their end.
func shorten(text string, cells int) string {
	full := columns(text)
	if full <= cells {
		return text
	}
	head := cellWidths.Truncate(text, max(cells-1, 0)/2, "") + "…"
	tail := cellWidths.TruncateLeft(text, full-(cells-columns(head)), "")
	return head + strings.TrimLeft(tail, " ") // half a wide letter comes back as a space
}

// brief is a user's name for something, safe to show and of bounded length.
func brief(name string) string { return shorten(plain(name), longestCell) }

// rounded formats value to at most the given places.
func rounded(value float64, places int) string {
	text := strconv.FormatFloat(value, 'f', places, 64)
	if places > 0 {
		text = strings.TrimRight(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

func percent(value float64) string { return rounded(value, 3) + " %" }

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if strings.HasSuffix(noun, "ch") {
		noun += "e"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// withoutEmpty drops the empty texts.
func withoutEmpty(texts []string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}

func firstFew(items []string, few int) string {
	if len(items) <= few {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
}

// amounts formats money with one number of places, so that a table of it lines
// up: none, or at least two. It is exact, except that sums which run to more than
// three places, as prices by weight give, are rounded to cents unless all are small.
func amounts(values ...trim.Decimal) []string {
	const (
		cents      = 2  // the places of money that is not whole
		mostPlaces = 3  // that a large sum keeps
		small      = 10 // below this, rounding to cents would hide too much
	)
	texts := make([]string, len(values))
	places := 0
	large := false
	for _, value := range values {
		if _, fraction, found := strings.Cut(value.String(), "."); found {
			places = max(places, len(fraction), cents)
		}
		large = large || math.Abs(value.Float64()) >= small
	}
	if places > mostPlaces && large {
		places = cents
	}
	for i, value := range values {
		texts[i] = value.Round(places).String()
		if units, fraction, _ := strings.Cut(texts[i], "."); places > 0 {
			texts[i] = units + "." + fraction + strings.Repeat("0", places-len(fraction))
		}
	}
	return texts
}

func amount(value trim.Decimal) string { return amounts(value)[0] }

func money(value trim.Decimal, currency string) string {
	return strings.TrimSpace(amount(value) + " " + plain(currency))
}

func dayAndTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2006-01-02 15:04")
}

// timeOfDay gives the day too, if that is not the one on which the shift starts.
func timeOfDay(t, shift time.Time) string {
	t = t.In(shift.Location())
	if t.Format(time.DateOnly) != shift.Format(time.DateOnly) {
		return t.Format("2 Jan 15:04")
	}
	return t.Format("15:04")
}

// tenths formats metres or kilograms. It never rounds them down to nothing.
func tenths(value trim.Decimal) string {
	if short := value.Round(1); !short.IsZero() {
		return short.String()
	}
	return value.String()
}

func measured(value trim.Decimal, measure trim.Measure) string {
	return tenths(value) + " " + string(measure)
}

func whole(n int) trim.Decimal { return trim.NewDecimal(int64(n), 0) }

// duration formats minutes as a planner would say them.
func duration(minutes float64) string {
	if minutes < 60 {
		return rounded(max(minutes, 0.1), 1) + " min"
	}
	total := int64(minutes + 0.5)
	return fmt.Sprintf("%d h %02d min", total/60, total%60)
}

func share(part, full trim.Width) float64 { return 100 * float64(part) / float64(full) }
