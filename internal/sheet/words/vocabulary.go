package words

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/field"
)

// The headers of each kind of table.
var (
	OfOrders  = newVocabulary("orders", field.Terms)
	OfMachine = newVocabulary("machine", slices.Concat(field.Rules, field.Stock, field.Machine, Settings))
	OfHistory = newVocabulary("history", nil)
)

// Vocabulary holds the headers of one kind of table.
type Vocabulary struct {
	terms, qualified, suspect []term
	fillers                   Set
	declared                  map[Field]*field.Field
}

// term gives a field to the headers that have one of its names.
type term struct {
	field Field
	rank  int
	units Measure // that the header may name
	needs bool    // the header must name one of them
	names Set
}

// Each holds the divisors that leave a figure as it is: "Cost per roll" is the cost.
var Each = List("each")

// unitAlone is the name of a header that has nothing but a unit.
const unitAlone = "-"

func newVocabulary(name string, declared field.Table) *Vocabulary {
	return &Vocabulary{
		terms:     terms(name, declared),
		qualified: terms(name+" qualified", nil),
		suspect:   terms(name+" suspect", nil),
		fillers:   List("fillers." + name),
		declared:  byName(declared),
	}
}

func terms(section string, declared field.Table) (all []term) {
	for _, e := range sections[section] {
		if e.head[0] == declaredHead {
			all = append(all, declaredTerms(e, sections[section], declared)...)
			continue
		}
		t := term{field: Field(e.head[0]), names: Set{}}
		t.rank, _ = strconv.Atoi(e.head[1])
		if len(e.head) > 2 {
			var measures string
			measures, t.needs = strings.CutSuffix(e.head[2], "!")
			t.units = parseMeasures(measures)
		}
		for _, name := range expand(e.words) {
			t.names[name] = true
		}
		all = append(all, t)
	}
	return all
}

// Match is what a header is taken for. Its zero value is no match.
type Match struct {
	Field   Field
	Rank    int  // of two columns for one field, the higher is read
	Guessed bool // the header is cut off, misspelt or has other words too
}

// match ranks a guess just below the header that it resembles.
func (t term) match(guessed bool) Match {
	if guessed {
		return Match{t.field, 2*t.rank + 1, true}
	}
	return Match{t.field, 2*t.rank + 2, false}
}

// Known returns the field of a header that is in the vocabulary as it stands.
func (v *Vocabulary) Known(h Heading) Match {
	if h.Text == "" {
		return Match{}
	}
	whole := Plain(h.Text) // the words of max_pieces would be taken for a unit
	for _, t := range v.terms {
		if !t.needs && t.names[whole] && !loneSign.MatchString(h.Text) {
			return t.match(false)
		}
	}
	for _, name := range v.names(h) {
		for _, t := range v.terms {
			if t.names[name] && t.accepts(h) {
				return t.match(false)
			}
		}
	}
	return Match{}
}

// names returns a heading's name with and without its fillers.
func (v *Vocabulary) names(h Heading) []string {
	core := strings.Join(slices.DeleteFunc(slices.Clone(h.Words), func(w string) bool { return v.fillers[w] }), "")
	names := []string{h.Name(), core}
	const shortest = 3
	for cut := shortest; cut <= len(core)-shortest; cut++ { // "ORDERQTY"
		if v.fillers[core[:cut]] {
			names = append(names, core[cut:])
		}
	}
	for i, name := range names {
		if name == "" && len(h.Text) > 1 && !strings.EqualFold(h.Text, "to") { // T and To are seldom tonnes
			names[i] = unitAlone
		} else if stem := strings.TrimRight(name, "0123456789"); stem != name {
			names[i] = stem + "#"
		}
	}
	return names
}

func (t term) accepts(h Heading) bool {
	total := t.field == MinKg || t.field == MaxKg || t.field == MinMetres || t.field == MaxMetres
	switch {
	case (t.field == StockWeight || t.field == RollKg) && Each.Has(h.Per):
		return h.Unit.Is(t.units) || !h.Unit.Named() && !t.needs
	case h.Per != "" && t.units&Money == 0 && t.units&Runs != 0 && !Each.Has(h.Per):
		return false // "metres per minute"
	case h.Per != "" && (total || t.units&(Money|Lengths|Runs) == 0):
		return false // "kg per roll", "rolls per pallet"
	case total && slices.ContainsFunc(h.Words, func(w string) bool { return w == "roll" || w == "reel" || w == "coil" }):
		return false
	case !h.Unit.Named():
		return !t.needs
	}
	return h.Unit.Is(t.units)
}

// FieldNamed reads a field that a user chooses, by its name or by a header.
func (v *Vocabulary) FieldNamed(name string) (Field, bool) {
	if slices.Contains(v.Fields(), name) {
		return Field(name), true
	}
	m := v.Known(ParseHeading(name))
	return m.Field, m.Rank > 0
}

// Fields returns the names of all fields.
func (v *Vocabulary) Fields() []string {
	var names []string
	for _, t := range v.terms {
		if !slices.Contains(names, string(t.field)) {
			names = append(names, string(t.field))
		}
	}
	return names
}

// Measures returns what a field may be measured in.
func (v *Vocabulary) Measures(f Field) (all Measure) {
	for _, t := range v.terms {
		if t.field == f {
			all |= t.units
		}
	}
	return all
}
