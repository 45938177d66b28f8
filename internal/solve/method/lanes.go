package method

import (
	"cmp"
	"slices"
)

// Lane is Count lanes of one item. A lane is a strip along the whole raw roll.
type Lane struct {
	Item  int32
	Count int32
}

// Lanes is a cutting pattern: what lies across one raw roll, by rising item, without
// zero counts. With each item replaced by the lead of its width, it is a setting.
type Lanes []Lane

// Compare orders lanes; it is 0 for equal ones.
func (l Lanes) Compare(other Lanes) int {
	return slices.CompareFunc(l, other, func(a, b Lane) int {
		return cmp.Or(cmp.Compare(a.Item, b.Item), cmp.Compare(b.Count, a.Count))
	})
}

// Count returns the lanes of one item.
func (l Lanes) Count(item int32) int32 {
	for _, lane := range l {
		if lane.Item == item {
			return lane.Count
		}
	}
	return 0
}

// Plus adds lanes of an item, or with a negative count removes them. Like append, it may reuse l.
func (l Lanes) Plus(item, count int32) Lanes {
	at, found := slices.BinarySearchFunc(l, item, func(lane Lane, item int32) int { return int(lane.Item - item) })
	if !found {
		return slices.Insert(l, at, Lane{Item: item, Count: count})
	}
	l[at].Count += count
	if l[at].Count == 0 {
		return slices.Delete(l, at, at+1)
	}
	return l
}
