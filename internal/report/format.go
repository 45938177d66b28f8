package report

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/deckle/deckle/trim"
)

// plain makes a user's text safe to show: whatever could steer a terminal,
// break a line or reorder its neighbours is spelt out as an escape.
func plain(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// columns is how many terminal cells text takes.
func columns(text string) int {
	cells := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

// shorten fits text into the given cells. It drops the middle, since order
// numbers tend to differ at their end.
func shorten(text string, cells int) string {
	if columns(text) <= cells {
		return text
	}
	runes := []rune(text)
	for keep := min(cells-1, utf8.RuneCountInString(text)); keep > 0; keep-- {
		short := string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep+1)/2:])
		if columns(short) <= cells {
			return short
		}
	}
	return "…"
}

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

func firstFew(items []string, few int) string {
	if len(items) <= few {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
}

// amounts formats money exactly, with one number of places so that a table of
// it lines up: none, or at least two.
func amounts(values ...trim.Decimal) []string {
	texts, places := make([]string, len(values)), 0
	for _, value := range values {
		if _, fraction, found := strings.Cut(value.String(), "."); found {
			places = max(places, len(fraction), 2)
		}
	}
	for i, value := range values {
		texts[i] = value.String()
		if whole, fraction, _ := strings.Cut(texts[i], "."); places > 0 {
			texts[i] = whole + "." + fraction + strings.Repeat("0", places-len(fraction))
		}
	}
	return texts
}

func amount(value trim.Decimal) string { return amounts(value)[0] }

func money(value trim.Decimal, currency string) string {
	return strings.TrimSpace(amount(value) + " " + plain(currency))
}

func clock(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2006-01-02 15:04")
}

// duration formats minutes as a planner would say them.
func duration(minutes float64) string {
	if minutes < 60 {
		return rounded(max(minutes, 0.1), 1) + " min"
	}
	whole := int64(minutes + 0.5)
	return fmt.Sprintf("%d h %02d min", whole/60, whole%60)
}

func share(part, whole trim.Width) float64 { return 100 * float64(part) / float64(whole) }
