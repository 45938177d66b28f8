package history

import (
	"regexp"
	"strings"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/figure"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

var (
	listsPieces = regexp.MustCompile(`\d *[x×*+;|] *\w|\w *[x×*+;|] *\d|\w *[+;|] *\w|\d[,/]? +\d|\d[,/]\d+[,/]\d`)
	named       = regexp.MustCompile(`^(.+?) *\((.+)\)$`)
)

// tokens splits a cell into the pieces that it lists.
func (h *history) tokens(c grid.Cell, column int) []string {
	if c.Kind != grid.Text || h.Has(words.Count) {
		return []string{c.Text}
	}
	return figure.SplitList(c.Text, figure.Separators{Slash: h.source != words.Order, Comma: h.commaSeparates(c.Text, column)})
}

// commaSeparates is true of 133,91 in a file whose decimal mark is the point.
func (h *history) commaSeparates(text string, column int) bool {
	if f, _ := figure.Parse(grid.Cell{Text: text}); !strings.Contains(text, ",") || f.Ambiguous() {
		return false
	}
	m, _, known := h.Mark(column)
	return h.Decimal == "point" || h.Decimal == "" && known && m == figure.Point
}

// weighPieces adds the evidence of the numbers inside lists. A comma alone in a
// cell proves nothing, as 133,91 may be two pieces.
func (h *history) weighPieces() {
	for _, column := range h.Columns[h.source] {
		h.ForgetMarks(column)
		for _, r := range h.Body {
			c := r.At(column)
			for _, token := range strings.FieldsFunc(c.Text, func(r rune) bool { return strings.ContainsRune(" +;|x×*/", r) }) {
				if !strings.HasSuffix(token, ",") && c.Kind == grid.Text && h.source != words.Order && !h.isLoneComma(c, token) {
					h.Witness(r, column, grid.Cell{Text: token}, false)
				}
			}
		}
	}
}

func (h *history) isLoneComma(c grid.Cell, token string) bool {
	onlySource := len(h.Columns[h.source]) == 1 && (h.source == words.Pattern || !h.Has(words.Pattern))
	return token == c.Text && strings.Contains(token, ",") && !h.Has(words.Count) && onlySource
}

func (h *history) pieces(r grid.Row, e *Entry) []trim.Piece {
	var cut []trim.Piece
	if !h.hasPieces(r) {
		h.Fail(r, h.Column(h.source), "is empty")
	}
	for i, column := range h.Columns[h.source] {
		c := r.At(column)
		if c.Blank() {
			continue
		}
		times := 1
		if h.Has(words.Count) {
			value, _, _ := h.Number(r, h.Columns[words.Count][i], words.Pieces)
			times, _ = h.Count(r, h.Columns[words.Count][i], value)
		}
		for _, token := range h.tokens(c, column) {
			count := times
			if !h.Has(words.Count) {
				count, token = figure.CutCount(token)
			}
			piece := h.piece(r, column, grid.Cell{Text: token, Kind: c.Kind}, e)
			if last := len(cut) - 1; last >= 0 && cut[last].Order == piece.Order && cut[last].Width == piece.Width {
				cut[last].Count += count
			} else if count > 0 && (piece.Width > 0 || piece.Order != "") {
				piece.Count = count
				cut = append(cut, piece)
			}
		}
	}
	return cut
}

func (h *history) piece(r grid.Row, column int, token grid.Cell, e *Entry) trim.Piece {
	if parts := named.FindStringSubmatch(token.Text); parts != nil && figure.IsNumber(grid.Cell{Text: parts[1]}) {
		token.Text = parts[1] // 133 (P1)
	}
	f, numeric := figure.Parse(token)
	switch {
	case h.source == words.Order, !numeric && h.source != words.Width && token.Kind != grid.Date:
		if strings.ContainsRune(token.Text, 0) {
			h.Fail(r, column, "must not hold a NUL character")
		}
		return trim.Piece{Order: token.Text}
	case !numeric:
		h.Fail(r, column, "has %s, which is not a width", message.Quote(token.Text))
		return trim.Piece{}
	}
	if _, _, known := h.Mark(column); h.isLoneComma(r.At(column), token.Text) && !known && h.Decimal == "" && !f.Ambiguous() {
		h.FailOnce(r, column, "could be one width or two, and the file does not settle it; use %s for one or %s for two",
			table.DecimalChoice(figure.Comma), table.DecimalChoice(figure.Point))
	}
	piece := trim.Piece{Width: h.width(r, column, f, e)}
	if h.source != words.Width && piece.Width > 0 {
		piece.Order = numberText(token.Text, piece.Width)
	}
	return piece
}

// numberText keeps digits as they are, since they may be an id such as 007.
func numberText(text string, width trim.Width) string {
	if figure.IsDigits(text) {
		return text
	}
	return width.String()
}

// width reads a figure in the entry's unit, which the first width with one sets.
func (h *history) width(r grid.Row, column int, f figure.Figure, e *Entry) trim.Width {
	value, ok := h.Resolve(r, column, f, h.ByConvention)
	u := f.Unit.Or(h.Heading(column).Unit).Or(words.UnitNamed(h.Get(r, words.UnitOfRow).Text)).Or(h.Unit)
	if f.Fraction {
		u = u.Or(words.Inch)
	}
	switch {
	case !u.Is(words.Lengths):
	case e.Unit == "" && u.OfBatch().Name == u.Name:
		e.Unit = u.Name
	default:
		e.Unit = words.UnitNamed(e.Unit).Or(words.Millimetre).Name
		value = u.Convert(value, words.UnitNamed(e.Unit))
	}
	width, fits := figure.Width(value)
	if ok && !fits {
		h.Fail(r, column, "has a width that is negative or over 1,000,000,000")
	}
	return width
}

func (h *history) stock(r grid.Row, e *Entry) string {
	column := h.Column(words.Stock)
	c := r.At(column)
	f, numeric := figure.Parse(c)
	switch {
	case c.Blank():
		return ""
	case strings.ContainsRune(c.Text, 0):
		h.Fail(r, column, "must not hold a NUL character")
	case numeric && (!figure.IsDigits(c.Text) || h.Heading(column).Unit.Is(words.Lengths)):
		return h.width(r, column, f, e).String()
	}
	return c.Text
}

func (h *history) remnant(r grid.Row, e *Entry) trim.Width {
	if column := h.Column(words.Remnant); !r.At(column).Blank() {
		if f, ok := h.Figure(r, column); ok {
			return h.width(r, column, f, e)
		}
	}
	return 0
}
