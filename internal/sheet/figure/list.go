package figure

import (
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
)

var (
	timesSign   = regexp.MustCompile(`(?i)\s*[×*]\s*|\s+x\s+|\b(\d+)x\s+`)
	strongBreak = regexp.MustCompile(`[+;|]|, | / `)
	countFirst  = regexp.MustCompile(`^(\d{1,4})[xX×](.+)$`)
	countLast   = regexp.MustCompile(`^(?:(.+)×|(.*\d"?)[xX])(\d{1,4})$`)
	slashed     = regexp.MustCompile(`^[\d.,x×]+(/[\d.,x×]+)+$`)
)

// Separators say what parts a list, where that cannot be seen.
type Separators struct {
	Slash bool // as in 133/91, which might be one id
	Comma bool // as in 133,91, which might be one number
}

// SplitList splits the pieces across a roll, such as "2 x 133 + 85,5" or "133 133 15 3/8".
func SplitList(text string, by Separators) []string {
	text = timesSign.ReplaceAllString(plainDigits(text), "$1×")
	parts := []string{text}
	switch {
	case strongBreak.MatchString(text):
		parts = strongBreak.Split(text, -1)
	case strings.Contains(text, " "):
		parts = joinFractions(strings.Fields(text))
	case by.Slash && slashed.MatchString(text) && !fraction.MatchString(text):
		parts = strings.Split(text, "/")
	case by.Comma, !hasDecimalComma(text):
		parts = strings.Split(text, ",")
	}
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}

func hasDecimalComma(text string) bool {
	_, piece := CutCount(text)
	return IsNumber(grid.Cell{Text: piece}) && strings.Count(piece, ",") == 1 && !strings.Contains(piece, ".")
}

// joinFractions keeps 15 3/8 and 133 mm in one piece.
func joinFractions(fields []string) []string {
	var parts []string
	for _, w := range fields {
		bare := strings.TrimRight(w, `"in`)
		isFraction := fraction.MatchString(bare) && !strings.Contains(bare, "-")
		if len(parts) > 0 && (isFraction || words.UnitNamed(w).Is(words.Lengths) || w[0] == '(') {
			parts[len(parts)-1] += " " + w
		} else {
			parts = append(parts, w)
		}
	}
	return parts
}

// CutCount splits 2×133 and 133×2. Of two whole numbers the first is the count,
// unless it is the larger and more than a slitter has knives.
func CutCount(token string) (count int, piece string) {
	const mostKnives = 50
	first := countFirst.FindStringSubmatch(token)
	last := countLast.FindStringSubmatch(token)
	switch {
	case first != nil && (last == nil || integer(first[1]) <= max(mostKnives, integer(last[3]))):
		return integer(first[1]), first[2]
	case last != nil:
		return integer(last[3]), last[1] + last[2]
	}
	return 1, token
}
