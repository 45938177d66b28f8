package orders

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
	"github.com/deckle/deckle/internal/sheet/words"
)

// setGroups keeps apart the lines that differ in a trait, by giving each
// combination a group. A blank is a value of its own, except that an optional row
// with nothing but blanks goes with any.
func (b *Book) setGroups(p *part, lengthsServe bool) {
	var keys []table.Keys
	var columns []int
	for column := range b.Headings {
		f := b.Field(column)
		isLength := f == words.Length
		if !slices.Contains(words.Traits, f) && !isLength || len(b.Distinct(p.rows, column)) < 2 {
			continue
		}
		if isLength && lengthsServe && slices.ContainsFunc(p.stock, isSized) {
			continue // each lane is cut to its own length
		}
		b.sayApart(p.rows, column)
		if !isLength || !lengthsServe {
			columns = append(columns, column)
			keys = append(keys, b.Keys(column))
		}
	}
	names := map[string]string{}
	taken := map[string]bool{}
	common := b.commonMaterial(p)
	for _, l := range p.lines {
		var values []string
		for _, k := range keys {
			values = append(values, k.Of(l.row))
		}
		key := strings.Join(values, "\n")
		if len(keys) == 0 {
			l.Group = strings.Join(common, groupSeparator)
		}
		if strings.Trim(key, "\n") == "" && (len(keys) == 0 || l.optional) {
			continue
		}
		if blank := slices.Index(values, ""); blank >= 0 {
			b.WarnOnce("%s is empty, so that order is kept apart from those that have a value there", b.Grid.CellPlace(l.row, columns[blank]))
		}
		if names[key] == "" {
			name := strings.Join(append(slices.Clip(common), b.groupName(l.row, columns)), groupSeparator)
			for taken[name] {
				name += "'"
			}
			names[key] = name
			taken[name] = true
		}
		l.Group = names[key]
	}
}

// commonMaterial names the traits that all rows have in common, if the batch keeps
// remnants: its group is all that a remnant knows of its material.
func (b *Book) commonMaterial(p *part) (parts []string) {
	for column := range b.Headings {
		f := b.Field(column)
		namesMaterial := slices.Contains(ofMaterial, f) || f == words.Group
		if b.setup.Batch.Remnant != nil && namesMaterial && len(b.Distinct(p.rows, column)) == 1 {
			filled := slices.IndexFunc(p.rows, func(r grid.Row) bool { return !r.At(column).Blank() })
			parts = append(parts, b.groupName(p.rows[filled], []int{column}))
		}
	}
	return parts
}

func (b *Book) sayApart(rows []grid.Row, column int) {
	if b.FirstTime("apart " + b.Title(column)) {
		b.AddClause(column, "keeps orders apart")
		b.Log.Remark("orders that differ in %s (%s) never share a raw roll; if they may, use %s",
			b.Title(column), reading.Some(b.Distinct(rows, column), 4), b.Choice(table.Ignored, b.Name(column)))
	}
}

// groupName gives a name such as "PET, Micron 12": a figure needs its header.
func (b *Book) groupName(r grid.Row, columns []int) string {
	var parts []string
	for _, column := range columns {
		c := r.At(column)
		name := bareHeader(b.Heading(column))
		switch {
		case c.Blank():
			parts = append(parts, blankPrefix+name)
		case b.Field(column) == words.Grade, strings.EqualFold(name, string(words.Group)):
			parts = append(parts, table.Label(c))
		default:
			parts = append(parts, strings.TrimSpace(name+" "+table.Label(c)))
		}
	}
	return strings.Join(parts, groupSeparator)
}

const (
	groupSeparator = ", "
	blankPrefix    = "no "
)

// material is what a row's traits say, for comparing with the group that a remnant was cut in.
type material struct {
	parts []string // of the name of its group, were every trait to vary
	free  []string // the starts of the parts that do not matter to it
}

func (b *Book) materialOf(r grid.Row) (m material) {
	m.free = []string{blankPrefix}
	for column, h := range b.Headings {
		switch f := b.Field(column); {
		case f != words.Length && !slices.Contains(words.Traits, f):
		case r.At(column).Blank(), f == words.Length, f == words.Core, f == words.Diameter: // slitting gives new ones
			m.free = append(m.free, table.Fold(bareHeader(h))+" ")
		default:
			m.parts = append(m.parts, strings.Split(table.Fold(b.groupName(r, []int{column})), groupSeparator)...)
		}
	}
	return m
}

// suits reports whether stock that was cut in this group is of the material.
func (m material) suits(group grid.Cell) bool {
	if group.Blank() || len(m.parts) == 0 {
		return true
	}
	for part := range strings.SplitSeq(table.Fold(group.Text), groupSeparator) {
		isFree := slices.ContainsFunc(m.free, func(start string) bool { return strings.HasPrefix(part, start) })
		if !isFree && !slices.Contains(m.parts, part) {
			return false
		}
	}
	return true
}

// bareHeader makes "Thickness" of "Thickness (µm)".
func bareHeader(h words.Heading) string {
	name, _, _ := strings.Cut(strings.ReplaceAll(h.Text, "[", "("), "(")
	return strings.TrimSpace(name)
}
