package report

import (
	"fmt"
	"image/color"
	"strings"

	"github.com/boombuler/barcode"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"
)

// A module is a barcode's narrowest bar or smallest square. A label has room for
// so many of them before a hand scanner finds them too fine.
const (
	mostBarModules    = 340 // of 0.25 mm across a label
	mostSquareModules = 65  // of 0.4 mm down a label

	// The clear space at each side that the two standards ask for, in modules.
	barMargin    = 10
	squareMargin = 4
)

// symbol is a barcode as an SVG path, measured in modules.
type symbol struct {
	Square        bool
	Width, Height int // with the margins
	Path          string
}

// newSymbol encodes a text in Code 128, which every scanner reads. That holds
// only a short text in ASCII, so any other becomes a QR code, in UTF-8. It returns
// nil for a text that is too long even for that.
func newSymbol(text string) *symbol {
	isTypeable := isASCII(text) && plain(text) == text // a scanner types what it reads
	if isTypeable {
		bars, err := code128.Encode(text)
		if err == nil && bars.Bounds().Dx()+2*barMargin <= mostBarModules {
			return traced(bars, barMargin, 0)
		}
	}
	square, err := qr.Encode(text, qr.M, qr.Unicode)
	if err != nil || square.Bounds().Dx()+2*squareMargin > mostSquareModules {
		return nil
	}
	return traced(square, squareMargin, squareMargin)
}

// traced draws each row's stretches of dark modules as rectangles.
func traced(code barcode.Barcode, left, top int) *symbol {
	size := code.Bounds().Size()
	isDark := func(x, y int) bool { return x < size.X && color.GrayModel.Convert(code.At(x, y)) == color.Gray{} }
	var path strings.Builder
	for y := range size.Y {
		for x := 0; x < size.X; x++ {
			start := x
			for isDark(x, y) {
				x++
			}
			if x > start {
				fmt.Fprintf(&path, "M%d %dh%dv1H%[1]dz", left+start, top+y, x-start)
			}
		}
	}
	return &symbol{Square: size.Y > 1, Width: size.X + 2*left, Height: size.Y + 2*top, Path: path.String()}
}

// Millimetres is how wide bars are printed: as wide as scanners like them, or else as the label allows.
func (s *symbol) Millimetres() px {
	const (
		module = 0.508 // a whole number of dots at 300 and at 600 dpi
		room   = 90
	)
	return px(min(float64(s.Width)*module, room))
}
