package trim

import (
	"encoding/json"
	"slices"
	"strings"
)

// IDs is a set of ids to which something is restricted. Its zero value is no
// restriction. Unlike a slice, it can be compared with ==.
type IDs struct {
	sorted string // each id followed by idEnd
}

// idEnd is a byte that no UTF-8 text holds.
const idEnd = "\xff"

// Only returns the restriction to these ids, or no restriction if there are none.
func Only(ids ...string) IDs {
	if len(ids) == 0 {
		return IDs{}
	}
	return IDs{strings.Join(slices.Compact(slices.Sorted(slices.Values(ids))), idEnd) + idEnd}
}

// List returns the ids in sorted order, or nil if there is no restriction.
func (s IDs) List() []string {
	if s.sorted == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(s.sorted, idEnd), idEnd)
}

// Allows reports whether id is in the set, or there is no restriction.
func (s IDs) Allows(id string) bool {
	return s.sorted == "" || strings.HasPrefix(s.sorted, id+idEnd) || strings.Contains(s.sorted, idEnd+id+idEnd)
}

// Equal reports whether two restrictions are the same.
func (s IDs) Equal(other IDs) bool { return s == other }

// MarshalJSON writes the ids as a list.
func (s IDs) MarshalJSON() ([]byte, error) { return json.Marshal(s.List()) }

// UnmarshalJSON reads a list of ids.
func (s *IDs) UnmarshalJSON(data []byte) error {
	var ids []string
	err := json.Unmarshal(data, &ids)
	*s = Only(ids...)
	return err
}
