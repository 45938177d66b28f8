package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/deckle/deckle/internal/manual"
)

const (
	chartLeft    = 46.0     // room for the axis
	chartTop     = 14.0     // room for the figure over the highest column
	chartBottom  = 20.0     // room for the periods' names
	widestColumn = 44.0     // so that a study of few periods has no slabs
	lastNameRoom = 62.0 / 3 // half a period's name, which must not pass the right edge

	trimChartHeight   = 190.0 // the main chart of a study
	savingChartHeight = 140.0 // lower, as it has only one curve
)

// chart plots values over a study's periods. Time is to scale, so a period
// without plans leaves a hole.
type chart struct {
	Width, Height, Left px
	GridLines           []gridLine
	Columns             []column
	Curve, Area         string
	Labels              []label

	study     study
	slot      px // the width of one period
	low, high float64
}

type gridLine struct {
	Y    px
	Zero bool
}

type column struct {
	X, Y, Width, Height px
	Class, Title        string
}

// newChart draws axes that take in 0 and every value from low to high.
func (s study) newChart(height px, low, high float64, unit string) *chart {
	first := s.Periods[0].Start
	last := s.Periods[len(s.Periods)-1].Start
	c := &chart{Width: pageWidth, Height: height, Left: chartLeft, study: s}
	c.slot = (c.Width - c.Left) / px(s.Step.Between(first, last)+1)

	step := tickStep(max(high, 0) - min(low, 0))
	lowest := int(math.Floor(min(low, 0) / step))
	highest := max(int(math.Ceil(max(high, 0)/step)), lowest+1)
	c.low = float64(lowest) * step
	c.high = float64(highest) * step
	for tick := lowest; tick <= highest; tick++ {
		value := float64(tick) * step
		c.GridLines = append(c.GridLines, gridLine{c.y(value), tick == 0})
		c.Labels = append(c.Labels, label{X: c.Left - 6, Y: c.y(value) + 3, Class: "axis", Text: rounded(value, 6) + " " + unit})
	}
	free := px(0)
	for _, p := range s.Periods {
		if x := c.x(p); x >= free && x <= c.Width-lastNameRoom {
			c.Labels = append(c.Labels, label{X: x, Y: height - 6, Text: s.Step.Name(p.Start)})
			free = x + px(len(s.Step.Name(p.Start)))*letterWidth + 8
		}
	}
	return c
}

// tickStep is the round number that divides a span into five parts at most.
func tickStep(span float64) float64 {
	const (
		mostParts    = 5
		smallestSpan = 1e-3 // gives values that are all alike an axis too
	)
	least := max(span, smallestSpan) / mostParts
	magnitude := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*magnitude >= least {
			return factor * magnitude
		}
	}
	return 10 * magnitude
}

// x is the middle of a period.
func (c *chart) x(p manual.Period) px {
	return c.Left + c.slot*(px(c.study.Step.Between(c.study.Periods[0].Start, p.Start))+0.5)
}

func (c *chart) y(value float64) px {
	return chartTop + (c.Height-chartTop-chartBottom)*px((c.high-value)/(c.high-c.low))
}

// trimChart sets Deckle's trim beside the manual one, period by period.
func (s study) trimChart() *chart {
	high := 0.0
	for _, p := range s.Periods {
		if p.TrimPercent() != nil {
			high = max(high, *p.WithRemnantsPercent()+*p.PointsShort(), *p.ManualTrimPercent())
		} else if alone := p.PlannedWithRemnantsPercent(); alone != nil {
			high = max(high, *alone)
		}
	}
	c := s.newChart(trimChartHeight, 0, high, "%")
	for _, p := range s.Periods {
		switch {
		case p.TrimPercent() != nil:
			class := "theirs"
			if mostlyBaseline(p) {
				class = "assumed"
			}
			c.addColumn(p, -1, layers{trim: *p.ManualTrimPercent()}, class, "by hand")
			ours := layers{trim: *p.TrimPercent(), withRemnants: *p.WithRemnantsPercent(), short: *p.PointsShort()}
			c.addColumn(p, 0, ours, "ours", "Deckle")
		case p.PlannedTrimPercent() != nil:
			alone := layers{trim: *p.PlannedTrimPercent(), withRemnants: *p.PlannedWithRemnantsPercent()}
			c.addColumn(p, -0.5, alone, "alone", "Deckle, not compared")
		}
	}
	return c
}

// layers make up a column: the remnants stand on the trim, and the points for short orders on both.
type layers struct{ trim, withRemnants, short float64 }

// addColumn starts a column this many of its own widths from the period's middle.
func (c *chart) addColumn(p manual.Period, offset px, parts layers, class, who string) {
	const (
		shareOfSlot         = 0.39 // two columns leave a gap to the next period's
		thinnest            = 0.3  // that still shows in print
		narrowestWithFigure = 15   // holds a figure such as 4.5
		twoDigits           = 10   // from where a decimal place would touch the next figure
	)
	width := max(min(c.slot*shareOfSlot, widestColumn), thinnest)
	x := c.x(p) + offset*width
	value := parts.trim
	y := c.y(value)
	title := fmt.Sprintf("%s, %s: %s", c.study.Step.Name(p.Start), who, percent(value))
	c.Columns = append(c.Columns, column{x, y, width, c.y(0) - y, class, title})
	raiseTo := func(total float64, class, reason string) {
		if top := c.y(total); total > value {
			c.Columns = append(c.Columns, column{x, top, width, y - top, class, title + reason + percent(total)})
			y = top
			value = total
		}
	}
	raiseTo(parts.withRemnants, "kept", ", with remnants ")
	raiseTo(value+parts.short, "undelivered", ", counted for short orders as ")
	if width >= narrowestWithFigure {
		places := 1
		if value >= twoDigits {
			places = 0
		}
		c.Labels = append(c.Labels, label{X: x + width/2, Y: y - 3.5, Class: "figure of-" + class, Text: fixed(&value, places, "")})
	}
}

// savingChart accumulates the saving.
func (s study) savingChart() *chart {
	saved, unit := s.saving()
	var sum, low, high float64
	for _, p := range s.Periods {
		sum += saved(p)
		low = min(low, sum)
		high = max(high, sum)
	}
	c := s.newChart(savingChartHeight, low, high, unit)
	var points []string
	sum = 0
	for _, p := range s.Periods {
		points = append(points, fmt.Sprintf("%s,%s", c.x(p)-c.slot/2, c.y(sum)))
		sum += saved(p)
		points = append(points, fmt.Sprintf("%s,%s", c.x(p)+c.slot/2, c.y(sum)))
	}
	c.Curve = strings.Join(points, " ")
	c.Area = fmt.Sprintf("%s %s,%s", c.Curve, c.Width, c.y(0))
	c.Labels = append(c.Labels, label{X: c.Width, Y: c.y(sum) - 6, Class: "figure saved halo", Text: rounded(sum, 2) + " " + unit})
	return c
}
