package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// heading is a column's header, taken apart: "Price (EUR/t)" has the words
// [price], the unit currency, and per "t".
type heading struct {
	text  string
	words []string
	unit  unit
	per   string
}

var (
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	word      = regexp.MustCompile(`[\pL\pN]+|[%"€$£¥₹#/±]`)
	spellings = strings.NewReplacer("ß", "ss", "ł", "l", "ı", "i", "′′", `"`, "''", `"`, "”", `"`, "“", `"`,
		"g/m2", " gsm ", "g/m^2", " gsm ", "gr/m2", " gsm ", "g/qm", " gsm ", "+/-", "±", "p/", "/", "s/o", "so", "p/o", "po", "u/m", "uom", "(s)", "s")
)

// wordsOf splits text into words in lower case, without accents.
func wordsOf(text string) []string {
	const longest = 200 // no header is longer, and a note need not be read to its end
	text = norm.NFKD.String(text[:min(len(text), longest)])
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
	return word.FindAllString(spellings.Replace(norm.NFC.String(text)), -1) // NFC puts Hangul together again
}

// plain reduces a name to what stays when it is typed another way.
func plain(text string) string { return strings.Join(wordsOf(text), "") }

func parseHeading(text string) heading {
	h := heading{text: text}
	words := wordsOf(camelCase.ReplaceAllString(text[:min(len(text), 200)], "$1 $2"))
	if len(words) > 2 && words[0] == `"` && words[len(words)-1] == `"` {
		words = words[1 : len(words)-1]
	}
	if at := slices.IndexFunc(words, func(w string) bool { return w == "/" || w == "per" || w == "pro" || w == "je" }); at > 0 {
		// After the slash of "Width/mm" stands a unit; after that of "Price/kg", a divisor.
		if after := words[at+1:]; len(after) == 0 || !slices.Contains([]string{"mm", "cm", "in"}, units[after[0]].name) {
			h.per = strings.Join(slices.DeleteFunc(slices.Clone(after), func(w string) bool { return units[w].is(money) }), " ")
			words = words[:at]
		} else {
			words = slices.Delete(words, at, at+1)
		}
	}
	for i, w := range words {
		switch u, last := units[w], i == len(words)-1; {
		case w == "in" && !last && units[words[i+1]].measure != 0: // "Width in mm"
		case u.measure == 0, (w == "in" || w == "to") && !last:
			h.words = append(h.words, w)
		case h.unit.measure == 0 || h.unit.is(pieces):
			h.unit = u
		}
	}
	return h.unglued()
}

// unglued finds the unit in "WIDTHMM".
func (h heading) unglued() heading {
	if len(h.words) != 1 || h.unit.measure != 0 {
		return h
	}
	for _, suffix := range []string{"mm", "cm", "kg", "inches", "inch", "percent", "pct"} {
		if stem, found := strings.CutSuffix(h.words[0], suffix); found && len(stem) >= 3 {
			h.words, h.unit = []string{stem}, units[suffix]
			break
		}
	}
	return h
}

func (h heading) name() string { return strings.Join(h.words, "") }

func headingsOf(r row) []heading {
	headings := make([]heading, min(len(r.cells), maxHeadings))
	for i := range headings {
		if text := r.cells[i].text; text != "" {
			headings[i] = parseHeading(text)
		}
	}
	return headings
}

// stacked reads two rows as one header: "Width" above "mm", or "Quantity"
// spanning "Min" and "Max".
func stacked(upper, lower row) []heading {
	both := row{cells: make([]cell, max(len(upper.cells), len(lower.cells)))}
	spanning := ""
	for i := range both.cells {
		top, bottom := upper.at(i).text, lower.at(i).text
		if lower.at(i).merged || bottom == top {
			bottom = ""
		}
		if top != "" || bottom == "" {
			spanning = top
		}
		both.cells[i].text = strings.TrimSpace(spanning + " " + bottom)
	}
	return headingsOf(both)
}
