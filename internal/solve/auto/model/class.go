package model

import (
	"encoding/binary"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// SourceClass is the sources of one machine that some setting fits. Going from one
// of them to another is no change.
type SourceClass struct {
	Index   int32 // into Model.Classes
	Cluster int32 // that holds them all
	Groups  []int32
	Sources []int32
}

// groupKeyBytes is the length of one group's number in the key of a class.
const groupKeyBytes = 4

// ClassOf returns the class of a setting on a machine, or nil if it fits no source.
// Settings that fit the same sources get the same pointer.
func (m *Model) ClassOf(machine int32, setting method.Lanes) *SourceClass {
	size := m.Size(setting)
	uses := m.uses(machine, setting)
	var buffer [16 * groupKeyBytes]byte // spares most keys an allocation
	key := buffer[:0]
	for g := range m.Groups {
		if m.takes(&m.Groups[g], machine, setting, size, &uses) {
			key = binary.LittleEndian.AppendUint32(key, uint32(g))
		}
	}
	if len(key) == 0 {
		return nil
	}
	if class := m.classByGroups[string(key)]; class != nil {
		return class
	}
	return m.addClass(key)
}

// addClass makes and remembers the class of the groups in a key.
func (m *Model) addClass(key []byte) *SourceClass {
	class := &SourceClass{Index: int32(len(m.Classes))}
	for rest := key; len(rest) > 0; rest = rest[groupKeyBytes:] {
		g := int32(binary.LittleEndian.Uint32(rest))
		class.Cluster = m.Families[m.Groups[g].Family].Cluster
		class.Groups = append(class.Groups, g)
		class.Sources = append(class.Sources, m.Groups[g].Sources...)
	}
	m.classByGroups[string(key)] = class
	m.Classes = append(m.Classes, class)
	return class
}

// takes reports whether a group's sources can cut a setting, whose size and uses are given.
func (m *Model) takes(g *DeckleGroup, machine int32, setting method.Lanes, size int64, uses *method.Uses) bool {
	source := &m.Problem.Sources[g.Sources[0]]
	if source.Machine != machine || !g.Deckle.Takes(size, uses) {
		return false
	}
	if len(m.Families[g.Family].Lanes) == len(m.Items) { // it bars no item
		return true
	}
	isAllowed := func(i int32) bool { return m.Items[i].Yield(source) > 0 }
	for _, lane := range setting {
		if !slices.ContainsFunc(m.Items[lane.Item].SameWidth, isAllowed) {
			return false
		}
	}
	return true
}

// uses returns what a setting uses of each resource.
func (m *Model) uses(machine int32, setting method.Lanes) (uses method.Uses) {
	for _, lane := range m.unbundle(setting) {
		for r, use := range &m.Items[lane.Item].Uses[machine] {
			if !method.Resources[r].PerWidth {
				use *= lane.Count
			}
			uses[r] += use
		}
	}
	return uses
}

// Definite reports whether a setting's run length alone says what it makes. That is
// so if its lanes yield the same on each source, and each width has only one item.
func (m *Model) Definite(class *SourceClass, setting method.Lanes) bool {
	if m.UnitYields {
		return true
	}
	isShared := func(lane method.Lane) bool { return m.Items[lane.Item].Shared() }
	return m.Clusters[class.Cluster].Uniform && !slices.ContainsFunc(setting, isShared)
}
