package trim

import (
	"encoding/json"
	"slices"
)

// Canonical returns the batch as JSON. Batches of equal content give equal
// bytes, however they were spelled. It panics on a batch that fails Validate
// for a value that JSON cannot hold.
func (b *Batch) Canonical() []byte {
	normal := *b
	normal.MinRun = unlessEqual(b.MinRun, 1)
	normal.normalizeMachines()
	normal.normalizeLocked()
	data, err := json.Marshal(&normal)
	if err != nil {
		panic("trim: Canonical of an invalid batch: " + err.Error())
	}
	return data
}

// normalizeMachines drops each value that only repeats its default. It writes to a copy of the list.
func (b *Batch) normalizeMachines() {
	b.MinPieces = unlessEqual(b.MinPieces, 1)
	b.RunMultiple = unlessEqual(b.RunMultiple, 1)
	b.Machines = slices.Clone(b.Machines)
	for i := range b.Machines {
		m := &b.Machines[i]
		m.MinPieces = unlessEqual(m.MinPieces, max(b.MinPieces, 1))
		m.MinRun = unlessEqual(m.MinRun, max(b.MinRun, 1))
		m.RunMultiple = unlessEqual(m.RunMultiple, max(b.RunMultiple, 1))
		m.MaxSettings = unlessEqual(m.MaxSettings, b.MaxSettings)
		m.MaxWidthsPerPattern = unlessEqual(m.MaxWidthsPerPattern, b.MaxWidthsPerPattern)
		if sameDecimal(m.ChangeCost, &b.ChangeCost) {
			m.ChangeCost = nil
		}
		if m.Narrow != nil && b.Narrow != nil && *m.Narrow == *b.Narrow {
			m.Narrow = nil
		}
		if slices.Equal(m.CurrentSetting, b.CurrentSetting) {
			m.CurrentSetting = nil
		}
		if m.Schedule != nil && b.Schedule != nil && m.Schedule.equal(b.Schedule) {
			m.Schedule = nil
		}
	}
}

func unlessEqual(value, usual int) int {
	if value == usual {
		return 0
	}
	return value
}

// equal counts the start's offset too, as a plan's times are written at it.
func (s *Schedule) equal(t *Schedule) bool {
	return s.Start.String() == t.Start.String() && s.MinutesPerRoll.Equal(t.MinutesPerRoll) && s.MinutesPerChange.Equal(t.MinutesPerChange)
}

// normalizeLocked marks the locked patterns and drops what pricing works out. It writes to a copy of the list.
func (b *Batch) normalizeLocked() {
	if len(b.Locked) == 0 {
		return
	}
	x := newIndex(b)
	b.Locked = slices.Clone(b.Locked)
	for i, p := range b.Locked {
		b.Locked[i] = Pattern{Stock: p.Stock, Machine: p.Machine, Rolls: p.Rolls, Pieces: p.Pieces, Remnant: p.Remnant, Locked: true}
		x.fillPattern(&b.Locked[i])
	}
}

// MarshalJSON leaves out the cost where something else stands in its place.
func (s Stock) MarshalJSON() ([]byte, error) {
	type fields Stock // without this method
	if s.CostPerKg == nil && !s.CostIsMaterial {
		return json.Marshal(fields(s))
	}
	return json.Marshal(struct {
		fields
		Cost *Decimal `json:"cost,omitempty"`
	}{fields: fields(s)})
}

// UnmarshalJSON undoes MarshalJSON. It neither validates nor fills in other defaults, as Decode does.
func (s *Stock) UnmarshalJSON(data []byte) error {
	type fields Stock // without this method
	read := struct {
		*fields
		Cost *Decimal `json:"cost"`
	}{fields: (*fields)(s)}
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	if read.Cost != nil {
		s.Cost = *read.Cost
	}
	s.CostIsMaterial = read.Cost == nil && s.CostPerKg == nil && s.Cost.IsZero()
	return nil
}
