package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

var (
	listsPieces = regexp.MustCompile(`\d *[x×*+;|] *\w|\w *[x×*+;|] *\d|\w *[+;|] *\w|\d[,/]? +\d|\d[,/]\d+[,/]\d`)
	timesSign   = regexp.MustCompile(`(?i)\s*[×*]\s*|\s+x\s+|\b(\d+)x\s+`)
	strongBreak = regexp.MustCompile(`[+;|]|, | / `)
	countFirst  = regexp.MustCompile(`^(\d{1,4})[xX×](.+)$`)
	countLast   = regexp.MustCompile(`^(?:(.+)×|(.*\d"?)[xX])(\d{1,4})$`)
	slashed     = regexp.MustCompile(`^[\d.,x×]+(/[\d.,x×]+)+$`)
	named       = regexp.MustCompile(`^(.+?) *\((.+)\)$`)
)

// tokens splits a list such as "2 x 133 + 85,5" or "133 133 15 3/8".
func (h *history) tokens(c cell, column int) []string {
	if c.kind != textCell || h.has(countField) {
		return []string{c.text}
	}
	text := timesSign.ReplaceAllString(plainDigits(c.text), "$1×")
	var parts []string
	switch {
	case strongBreak.MatchString(text):
		parts = strongBreak.Split(text, -1)
	case strings.Contains(text, " "):
		parts = joinFractions(strings.Fields(text))
	case slashed.MatchString(text) && h.source != orderField && !fraction.MatchString(text):
		parts = strings.Split(text, "/")
	case strings.Contains(text, ",") && !isNumericAfterCount(text), h.commaSeparates(text, column):
		parts = strings.Split(text, ",")
	default:
		parts = []string{text}
	}
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}

func isNumericAfterCount(text string) bool {
	_, piece := cutCount(text)
	return isNumeric(cell{text: piece}) && strings.Count(piece, ",") == 1 && !strings.Contains(piece, ".")
}

// commaSeparates is true of 133,91 in a file whose decimal mark is the point.
func (h *history) commaSeparates(text string, column int) bool {
	if f, _ := parseFigure(cell{text: text}); !strings.Contains(text, ",") || f.ambiguous() {
		return false
	}
	m, _, known := h.markFor(column)
	return h.Decimal == "point" || h.Decimal == "" && known && m == point
}

// joinFractions keeps 15 3/8 and 133 mm in one piece.
func joinFractions(words []string) []string {
	var parts []string
	for _, w := range words {
		bare := strings.TrimRight(w, `"in`)
		if len(parts) > 0 && (fraction.MatchString(bare) && !strings.Contains(bare, "-") || unitNamed(w).is(lengths) || w[0] == '(') {
			parts[len(parts)-1] += " " + w
		} else {
			parts = append(parts, w)
		}
	}
	return parts
}

// cutCount splits 2×133 and 133×2. Of two whole numbers the first is the count,
// unless it is the larger and more than a slitter has knives.
func cutCount(token string) (count int, piece string) {
	const mostKnives = 50
	first, last := countFirst.FindStringSubmatch(token), countLast.FindStringSubmatch(token)
	switch {
	case first != nil && (last == nil || integer(first[1]) <= max(mostKnives, integer(last[3]))):
		return integer(first[1]), first[2]
	case last != nil:
		return integer(last[3]), last[1] + last[2]
	}
	return 1, token
}

// weighPieces adds the evidence of the numbers inside lists. A comma alone in a
// cell proves nothing, as 133,91 may be two pieces.
func (h *history) weighPieces() {
	for _, column := range h.columns[h.source] {
		var e evidence
		for _, r := range h.body {
			c := r.at(column)
			for _, token := range strings.FieldsFunc(c.text, func(r rune) bool { return strings.ContainsRune(" +;|x×*/", r) }) {
				if strings.HasSuffix(token, ",") || c.kind != textCell || h.source == orderField || h.isLoneComma(c, token) {
					continue
				}
				f, _ := parseFigure(cell{text: token})
				e.see(f, false, func() string { return h.cellName(r, column) + ", " + quote(token) })
			}
		}
		h.marks[column] = e
	}
}

func (h *history) isLoneComma(c cell, token string) bool {
	return token == c.text && strings.Contains(token, ",") && !h.has(countField) && len(h.columns[h.source]) == 1 && (h.source == patternField || !h.has(patternField))
}

func (h *history) pieces(r row, e *HistoryEntry) []trim.Piece {
	var cut []trim.Piece
	if !h.hasPieces(r) {
		h.fail(r, h.column(h.source), "is empty")
	}
	for i, column := range h.columns[h.source] {
		c := r.at(column)
		if c.isBlank() {
			continue
		}
		times := 1
		if h.has(countField) {
			value, _, _ := h.number(r, h.columns[countField][i], pieces)
			times, _ = h.count(r, h.columns[countField][i], value)
		}
		for _, token := range h.tokens(c, column) {
			count := times
			if !h.has(countField) {
				count, token = cutCount(token)
			}
			piece := h.piece(r, column, cell{text: token, kind: c.kind}, e)
			if last := len(cut) - 1; last >= 0 && cut[last].Order == piece.Order && cut[last].Width == piece.Width {
				cut[last].Count += count
			} else if piece.Count = count; count > 0 && (piece.Width > 0 || piece.Order != "") {
				cut = append(cut, piece)
			}
		}
	}
	return cut
}

func (h *history) piece(r row, column int, token cell, e *HistoryEntry) trim.Piece {
	if parts := named.FindStringSubmatch(token.text); parts != nil && isNumeric(cell{text: parts[1]}) {
		token.text = parts[1] // 133 (P1)
	}
	f, numeric := parseFigure(token)
	switch {
	case h.source == orderField, !numeric && h.source != widthField && token.kind != dateCell:
		if strings.ContainsRune(token.text, 0) {
			h.fail(r, column, "must not hold a NUL character")
		}
		return trim.Piece{Order: token.text}
	case !numeric:
		h.fail(r, column, "has %s, which is not a width", quote(token.text))
		return trim.Piece{}
	}
	if _, _, known := h.markFor(column); h.isLoneComma(r.at(column), token.text) && !known && h.Decimal == "" && !f.ambiguous() {
		h.failOnce(r, column, "could be one width or two, and the file does not settle it; use --decimal comma for one or --decimal point for two")
	}
	piece := trim.Piece{Width: h.width(r, column, f, e)}
	if h.source != widthField && piece.Width > 0 {
		piece.Order = numberText(token.text, piece.Width)
	}
	return piece
}

// numberText keeps digits as they are, since they may be an id such as 007.
func numberText(text string, width trim.Width) string {
	if digitsOnly.MatchString(text) {
		return text
	}
	return width.String()
}

// width reads a figure in the entry's unit, which the first width with one sets.
func (h *history) width(r row, column int, f figure, e *HistoryEntry) trim.Width {
	value, ok := h.resolve(r, column, f, h.byConvention)
	u := f.unit.or(h.heading(column).unit).or(unitNamed(h.get(r, unitField).text)).or(units[h.Unit])
	if f.fraction {
		u = u.or(units["in"])
	}
	switch {
	case !u.is(lengths):
	case e.Unit == "" && u.suitsBatch():
		e.Unit = u.name
	default:
		e.Unit = units[e.Unit].or(units["mm"]).name
		value = u.convert(value, units[e.Unit])
	}
	width, fits := widthOf(value)
	if ok && !fits && !value.IsZero() {
		h.fail(r, column, "has a width that is negative or over 1,000,000,000")
	}
	return max(width, 0)
}

func (h *history) stock(r row, e *HistoryEntry) string {
	column := h.column(stockField)
	c := r.at(column)
	f, numeric := parseFigure(c)
	switch {
	case c.isBlank():
		return ""
	case strings.ContainsRune(c.text, 0):
		h.fail(r, column, "must not hold a NUL character")
	case numeric && (!digitsOnly.MatchString(c.text) || h.heading(column).unit.is(lengths)):
		return h.width(r, column, f, e).String()
	}
	return c.text
}
