package trim

import (
	"encoding/json"
	"slices"

	"github.com/deckle/deckle/internal/field"
)

// Canonical returns the batch as JSON. Batches of equal content give equal
// bytes, however they were spelled. It panics on a batch that fails Validate
// for a value that JSON cannot hold.
func (b *Batch) Canonical() []byte {
	normal := *b
	normal.normalizeRules()
	normal.normalizeLocked()
	data, err := json.Marshal(&normal)
	if err != nil {
		panic("trim: Canonical of an invalid batch: " + err.Error())
	}
	return data
}

// normalizeRules drops each rule that says no more than its absence would. It writes to a copy of the machines.
func (b *Batch) normalizeRules() {
	b.Machines = slices.Clone(b.Machines)
	for _, rule := range field.Rules {
		if rule.IsNeutral(b) {
			rule.Clear(b)
		}
		for i := range b.Machines {
			machine := &b.Machines[i]
			if !rule.Given(machine) {
				continue
			}
			if rule.Same(machine, b) || rule.IsNeutral(machine) && !rule.Given(b) {
				rule.Clear(machine)
			}
		}
	}
}

// normalizeLocked marks the locked patterns and drops what pricing works out. It writes to a copy of the list.
func (b *Batch) normalizeLocked() {
	if len(b.Locked) == 0 {
		return
	}
	x := newIndex(b)
	b.Locked = slices.Clone(b.Locked)
	for i, p := range b.Locked {
		b.Locked[i] = Pattern{Stock: p.Stock, Machine: p.Machine, Rolls: p.Rolls, Pieces: p.Pieces, Remnant: p.Remnant, Locked: true, Cut: p.Cut}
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
