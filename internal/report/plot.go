package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Two plots stand side by side on a page.
const (
	plotWidth   = pageWidth/2 - 10
	plotHeight  = 150.0
	plotTop     = 18.0 // room for the name over the highest point
	plotBottom  = 32.0 // room for the counts, and what they count
	plotPadding = 14.0 // keeps the outer points off the ends of the grid lines
)

// point is a value at a whole count.
type point struct {
	x      int
	y      float64
	name   string
	marked bool
}

// plot is a few named points on a line, as SVG shapes. The template "plot" draws it.
type plot struct {
	Title               string
	Width, Height, Left px
	GridLines           []gridLine
	Curve               string
	Dots                []dot
	Labels              []label
}

type dot struct {
	X, Y   px
	Marked bool
	Title  string
}

// newPlot fits its axes to the points, since it is their differences that matter.
func newPlot(title, counts string, points []point) *plot {
	points = slices.SortedFunc(slices.Values(points), func(a, b point) int { return cmp.Compare(a.x, b.x) })
	p := &plot{Title: title, Width: plotWidth, Height: plotHeight}
	y := p.addGridLines(points)
	first := points[0].x
	last := points[len(points)-1].x
	var curve []string
	free := px(0)
	for _, at := range points {
		x := p.Left + plotPadding + (p.Width-p.Left-2*plotPadding)*px(at.x-first)/px(max(last-first, 1))
		curve = append(curve, fmt.Sprintf("%s,%s", x, y(at.y)))
		p.Dots = append(p.Dots, dot{x, y(at.y), at.marked, fmt.Sprintf("%s: %s at %d %s", at.name, rounded(at.y, 3), at.x, counts)})
		count := fmt.Sprint(at.x)
		if half := px(max(len(count), len(at.name))) * letterWidth / 2; x-half >= free {
			p.Labels = append(p.Labels,
				label{X: x, Y: p.Height - plotBottom + 15, Text: count},
				label{X: x, Y: y(at.y) - 7, Class: "figure halo", Text: at.name})
			free = x + half + 2
		}
	}
	p.Curve = strings.Join(curve, " ")
	p.Labels = append(p.Labels, label{X: (p.Left + p.Width) / 2, Y: p.Height - 4, Text: counts})
	return p
}

// addGridLines draws the vertical axis, and returns its scale.
func (p *plot) addGridLines(points []point) func(float64) px {
	const flattest = 1e-6 // of the values' size: any finer, and float64 could not tell the grid lines apart
	low := points[0].y
	high := points[0].y
	for _, at := range points {
		low = min(low, at.y)
		high = max(high, at.y)
	}
	span := max(high-low, math.Abs(high)*flattest)
	if high == low {
		span = max(math.Abs(high)/10, 1)
	}
	step := tickStep(span)
	lowest := math.Floor(low / step)
	steps := max(int(math.Ceil(high/step)-lowest), 1)
	y := func(value float64) px {
		return p.Height - plotBottom - (p.Height-plotTop-plotBottom)*px((value/step-lowest)/float64(steps))
	}
	for i := range steps + 1 {
		value := (lowest + float64(i)) * step
		p.GridLines = append(p.GridLines, gridLine{Y: y(value)})
		p.Labels = append(p.Labels, label{Y: y(value) + 3, Class: "axis", Text: rounded(value, 6)})
		p.Left = max(p.Left, px(len(p.Labels[i].Text))*letterWidth+8)
	}
	for i := range p.Labels {
		p.Labels[i].X = p.Left - 6
	}
	return y
}
