package model

// Tally is the value in an LP solution of what one SourceBound would count.
type Tally struct {
	Open   int
	Source int32
	Item   int32 // Any for the rolls themselves
	Value  float64
}

// AddTally adds a tally to the one that counts the same, or else to the list.
func AddTally(tallies []Tally, t Tally) []Tally {
	for k := range tallies {
		if own := &tallies[k]; own.Open == t.Open && own.Source == t.Source && own.Item == t.Item {
			own.Value += t.Value
			return tallies
		}
	}
	return append(tallies, t)
}

// Tallies adds up the columns of each open setting: its rolls on each source, and on
// those the lanes of each item that shares its width. If all are whole, the columns
// can be regrouped into whole rolls, even if their own values are fractional.
func (p *Subproblem) Tallies(columns []Column) []Tally {
	var tallies []Tally
	for k := range columns {
		c := &columns[k]
		if c.Open == nil || c.Value <= 0 {
			continue
		}
		tallies = AddTally(tallies, Tally{Open: c.Open.Index, Source: c.Source, Item: Any, Value: c.Value})
		for _, lane := range c.Lanes {
			if p.Items[p.Items[lane.Item].Lead].Shared() {
				lanes := c.Value * float64(lane.Count)
				tallies = AddTally(tallies, Tally{Open: c.Open.Index, Source: c.Source, Item: lane.Item, Value: lanes})
			}
		}
	}
	return tallies
}
