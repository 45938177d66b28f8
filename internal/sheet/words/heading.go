package words

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// longest is more than any header, so that a note need not be read to its end.
const longest = 200

var (
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	word      = regexp.MustCompile(`[\pL\pN]+|[%"€$£¥₹#/±]`)
	spellings = strings.NewReplacer("ß", "ss", "ł", "l", "ı", "i", "′′", `"`, "''", `"`, "”", `"`, "“", `"`,
		"g/m2", " gsm ", "g/m^2", " gsm ", "gr/m2", " gsm ", "g/qm", " gsm ", "wt/m2", " gsm ",
		"+/-", "±", "p/", "/", "s/o", "so", "p/o", "po", "u/m", "uom",
		"(s)", "s", "i.d.", "id", "o.d.", "od")
	// loneSign finds the sign of "Tol +" and "- Tol (%)".
	loneSign = regexp.MustCompile(`(?i)^([+-]) ?(tol.*|%)$|^(tol\pL*\.?(?: ?%)?)[ (]*([+-])[ ()%]*$`)
)

// Split cuts text into words in lower case, without accents.
func Split(text string) []string {
	text = norm.NFKD.String(text[:min(len(text), longest)])
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
	return word.FindAllString(spellings.Replace(norm.NFC.String(text)), -1) // NFC puts Hangul together again
}

// Plain reduces a name to what stays when it is typed another way.
func Plain(text string) string { return strings.Join(Split(text), "") }

// Heading is a column's header, taken apart: "Price (EUR/t)" has the words
// [price], the unit currency, and per "t".
type Heading struct {
	Text  string
	Words []string
	Unit  Unit
	Per   string
}

// ParseHeading takes a header apart.
func ParseHeading(text string) Heading {
	h := Heading{Text: text}
	text = text[:min(len(text), longest)]
	if parts := loneSign.FindStringSubmatch(text); parts != nil {
		text = parts[2] + parts[3] + map[string]string{"+": " plus %", "-": " minus %"}[parts[1]+parts[4]]
	}
	words := Split(camelCase.ReplaceAllString(text, "$1 $2"))
	if len(words) > 2 && words[0] == `"` && words[len(words)-1] == `"` {
		words = words[1 : len(words)-1]
	}
	words, h.Per = cutDivisor(words)
	for i, w := range words {
		u := units[w]
		last := i == len(words)-1
		switch {
		case w == "in" && !last && units[words[i+1]].Named(): // "Width in mm"
		case !u.Named(), (w == "in" || w == "to") && !last:
			h.Words = append(h.Words, w)
		case !h.Unit.Named() || h.Unit.Is(Pieces):
			h.Unit = u
		}
	}
	return h.unglued()
}

// cutDivisor knows that after the slash of "Width/mm" stands a unit, and after
// that of "Price/kg" a divisor.
func cutDivisor(words []string) (before []string, per string) {
	at := slices.IndexFunc(words, func(w string) bool { return w == "/" || w == "per" || w == "pro" || w == "je" })
	if at <= 0 {
		return words, ""
	}
	after := words[at+1:]
	if len(after) > 0 && units[after[0]].Is(Lengths|Thin) && !units[after[0]].Is(Runs) {
		return slices.Delete(words, at, at+1), ""
	}
	return words[:at], strings.Join(slices.DeleteFunc(after, func(w string) bool { return units[w].Is(Money) }), " ")
}

// unglued finds the unit in "WIDTHMM".
func (h Heading) unglued() Heading {
	if len(h.Words) != 1 || h.Unit.Named() {
		return h
	}
	for _, suffix := range []string{"mm", "cm", "kg", "inches", "inch", "percent", "pct"} {
		if stem, found := strings.CutSuffix(h.Words[0], suffix); found && len(stem) >= 3 {
			h.Words = []string{stem}
			h.Unit = units[suffix]
			break
		}
	}
	return h
}

// Name returns the heading's words as one, without its unit.
func (h Heading) Name() string { return strings.Join(h.Words, "") }
