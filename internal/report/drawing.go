package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/deckle/deckle/trim"
)

// Drawings are measured in the pixels of an A4 page, and scale with it on screen.
const (
	pageWidth = 700.0

	digitWidth    = 6.6  // of a piece's width label
	letterWidth   = 6.0  // of an order's name
	knifeDigit    = 5.6  // of a knife's position
	thinnestPiece = 2.5  // below this, lines between pieces would hide them
	uprightLabel  = 13.0 // the room that a width takes on its side, in a tall font
	knifeRows     = 3    // rows of knife positions under a bar
	rowHeight     = 10.0 // of one such row
	rulerHeight   = 10.0 // between the bar and the first row, for the knives' marks
	labelMargin   = 3.0  // keeps a label off the lines beside it
)

// px is a coordinate, printed no finer than a printer can show.
type px float64

func (p px) String() string { return rounded(float64(p), 2) }

// drawing is a run as SVG shapes.
type drawing struct {
	Width, Height px
	RollWidth     px
	RollHeight    px
	Waste, Boxes  []box
	Remnant       *box
	Overhang      *box   // what does not fit the raw roll
	Title         string // for those who cannot see it
	Labels        []label
	Knives        []knifeMark
	KnivesListed  bool // their positions did not fit under the bar
	NamesAll      bool // each piece bears its width and its order's whole name
}

type box struct {
	X, Y, Width, Height px
	Fill, Title         string
}

type label struct {
	X, Y        px
	Class, Text string
	Upright     bool
}

type knifeMark struct {
	X, Bottom px
	Moved     bool
}

// orderColours are pale enough for black text, and ordered so that neighbours differ.
var orderColours = []string{
	"#a9cff0", "#fbd09a", "#abdfb8", "#f7b9c4", "#d3c2f0", "#f5e88f",
	"#9fe0dc", "#f9bfa2", "#c3c9f7", "#cfe59b", "#f0bfe6", "#dbcab0",
}

func orderColour(index int) string {
	const goldenAngle = 137.5 // degrees of hue, which keep any neighbours apart
	switch {
	case index < 0:
		return "#dde1e6"
	case index < len(orderColours):
		return orderColours[index]
	default:
		hue := math.Mod(float64(index)*goldenAngle, 360)
		saturation := 50 + index%2*25
		lightness := 77 + index%3*5
		return fmt.Sprintf("hsl(%.0f, %d%%, %d%%)", hue, saturation, lightness)
	}
}

// draw lays a run out so that a roll as wide as full takes the given width.
func draw(r run, full trim.Width, width, height px) *drawing {
	scale := func(w trim.Width) px { return width * px(w) / px(full) }
	d := &drawing{Width: width, Height: height, RollWidth: scale(r.Width), RollHeight: height, NamesAll: true}
	for _, b := range r.Blocks {
		d.addBlock(b, scale(b.Start), scale(b.End-b.Start), scale(b.Width))
	}
	start := scale(r.Blocks[0].Start)
	end := scale(r.Blocks[len(r.Blocks)-1].End)
	d.Title = fmt.Sprintf("Pattern %d, trim %s", r.Number, percent(r.trimPercent()))
	if r.Remnant > 0 {
		d.addRemnant(r.Remnant, scale(r.keptFrom), scale(r.Remnant))
		end = scale(r.keptFrom + r.Remnant)
	}
	d.Waste = []box{{Width: start}, {X: end, Width: max(d.RollWidth-end, 0)}}
	if text := rounded(r.trimPercent(), 1) + "%"; d.RollWidth-end > px(len(text))*digitWidth+10 {
		d.Labels = append(d.Labels, label{X: (end + d.RollWidth) / 2, Y: height/2 + 4, Class: "waste halo", Text: text})
	}
	if over := r.overhang(); over > 0 {
		d.Title = fmt.Sprintf("Pattern %d, too wide by %s", r.Number, over)
		d.Overhang = &box{X: end - scale(over), Width: scale(over), Height: height, Title: "edge of the roll"}
		if r.Blocks[0].Start > 0 {
			d.Overhang.Title = "edge of the roll, less its trim"
		}
	}
	d.addKnives(r.knives, scale)
	return d
}

// overhang is how far the pieces and any remnant reach beyond the right edge trim. A planner's edit can do that.
func (r run) overhang() trim.Width {
	end := r.Blocks[len(r.Blocks)-1].End
	if r.Remnant > 0 {
		end = r.keptFrom + r.Remnant
	}
	edgeTrim := r.Blocks[0].Start
	return max(0, end-(r.Width-edgeTrim))
}

func (d *drawing) addBlock(b block, x, width, piece px) {
	shape := box{X: x, Width: width, Height: d.RollHeight, Fill: orderColour(b.Index), Title: b.String()}
	if b.Count == 1 || piece < thinnestPiece {
		d.Boxes = append(d.Boxes, shape)
	} else {
		shape.Width = piece
		for i := range b.Count {
			shape.X = x + (width-piece)*px(i)/px(b.Count-1)
			d.Boxes = append(d.Boxes, shape)
		}
	}
	size := b.Width.String()
	together := fmt.Sprintf("%d×%s", b.Count, size)
	d.NamesAll = d.NamesAll && fits(size, piece) && nameWidth(plain(b.Order)) <= piece-labelMargin
	switch {
	case fits(size, piece):
		for _, lane := range d.Boxes[len(d.Boxes)-b.Count:] {
			d.addLabel(lane.X+piece/2, piece, size, b.Order, "")
		}
	case piece >= uprightLabel && fits(size, d.RollHeight):
		for _, lane := range d.Boxes[len(d.Boxes)-b.Count:] {
			d.Labels = append(d.Labels, label{X: lane.X + piece/2, Y: d.RollHeight / 2, Class: "size small", Text: size, Upright: true})
		}
	case b.Count > 1 && fits(together, width):
		d.addLabel(x+width/2, width, together, b.Order, " halo")
	}
}

func (d *drawing) addRemnant(strip trim.Width, x, width px) {
	d.Remnant = &box{X: x, Width: width, Height: d.RollHeight, Title: "remnant " + strip.String()}
	d.NamesAll = d.NamesAll && fits(strip.String(), width)
	if fits(strip.String(), width) {
		d.addLabel(x+width/2, width, strip.String(), "keep", " halo")
	}
}

func fits(size string, room px) bool { return px(columns(size))*digitWidth+labelMargin <= room }

// addLabel writes a width, and under it as much of the order's name as is of any use.
func (d *drawing) addLabel(x, room px, size, order, class string) {
	const (
		shortestName = 5  // letters: fewer tell no orders apart
		twoLines     = 28 // the height of a bar that holds a width and a name
	)
	middle := d.RollHeight / 2
	name := plain(order)
	cells := min(int((room-labelMargin)/letterWidth), columns(name))
	for cells > 1 && nameWidth(shorten(name, cells)) > room-labelMargin {
		cells--
	}
	if d.RollHeight < twoLines || cells < min(columns(name), shortestName) {
		d.Labels = append(d.Labels, label{X: x, Y: middle + 4, Class: "size" + class, Text: size})
		return
	}
	d.Labels = append(d.Labels,
		label{X: x, Y: middle - 1.5, Class: "size" + class, Text: size},
		label{X: x, Y: middle + 10, Class: "name" + class, Text: shorten(name, cells)})
}

// nameWidth errs on the wide side, since the reader's font is not known.
func nameWidth(name string) px {
	width := px(columns(name)) * letterWidth
	for _, r := range name {
		if strings.ContainsRune("WMwm@%…", r) {
			width += letterWidth / 2
		}
	}
	return width
}

// addKnives marks each knife, and writes its position in the first row with room for it.
func (d *drawing) addKnives(knives []knife, scale func(trim.Width) px) {
	if len(knives) == 0 {
		return
	}
	labels, rows := knifeLabels(knives, scale, d.Width)
	d.KnivesListed = labels == nil
	if px(len(knives))*thinnestPiece > d.Width {
		return
	}
	top := d.RollHeight + rulerHeight
	d.Height = top + px(rows)*rowHeight
	for i, knife := range knives {
		mark := knifeMark{X: scale(knife.at), Bottom: top, Moved: knife.moved}
		if labels != nil {
			mark.Bottom += labels[i].Y
			labels[i].Y = mark.Bottom + rowHeight - 1.5
		}
		d.Knives = append(d.Knives, mark)
	}
	d.Labels = append(d.Labels, labels...)
}

// knifeLabels returns labels whose Y is the top of their row, or nil if they do not all fit.
func knifeLabels(knives []knife, scale func(trim.Width) px, width px) (labels []label, rows int) {
	var taken [knifeRows]px
	for _, knife := range knives {
		l := label{Class: "position halo", Text: knife.at.String()}
		if knife.moved {
			l.Class += " moved"
		}
		half := px(len(l.Text)) * knifeDigit / 2
		l.X = min(max(scale(knife.at), half), width-half)
		row := 0
		for row < knifeRows && l.X-half < taken[row] {
			row++
		}
		if row == knifeRows {
			return nil, 0
		}
		taken[row] = l.X + half + 4
		l.Y = px(row) * rowHeight
		rows = max(rows, row+1)
		labels = append(labels, l)
	}
	return labels, rows
}
