package model

import (
	"encoding/binary"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// SourceClass is the sources of one machine that some setting fits. Going from one of
// them to another is no change.
type SourceClass struct {
	Index   int32 // into Model.Classes
	Cluster int32
	Groups  []int32
	Sources []int32
}

// ClassOf returns the class of a setting on a machine, or nil if it fits no source.
func (m *Model) ClassOf(machine int32, setting method.Lanes) *SourceClass {
	size := m.Size(setting)
	uses := m.uses(machine, setting)
	var buffer [64]byte
	key := buffer[:0]
	for g := range m.Groups {
		if m.takes(&m.Groups[g], machine, setting, size, &uses) {
			key = binary.LittleEndian.AppendUint32(key, uint32(g))
		}
	}
	if known := m.classes[string(key)]; known != nil || len(key) == 0 {
		return known
	}
	class := &SourceClass{Index: int32(len(m.Classes))}
	for rest := key; len(rest) > 0; rest = rest[4:] {
		g := int32(binary.LittleEndian.Uint32(rest))
		class.Cluster = m.Families[m.Groups[g].Family].Cluster
		class.Sources = append(class.Sources, m.Groups[g].Sources...)
		class.Groups = append(class.Groups, g)
	}
	m.classes[string(key)] = class
	m.Classes = append(m.Classes, class)
	return class
}

func (m *Model) takes(g *DeckleGroup, machine int32, setting method.Lanes, size int64, uses *method.Uses) bool {
	source := &m.Problem.Sources[g.Sources[0]]
	if source.Machine != machine || !g.Deckle.Takes(size, uses) {
		return false
	}
	if len(m.Families[g.Family].Lanes) == len(m.Items) {
		return true
	}
	for _, lane := range setting {
		if !slices.ContainsFunc(m.Items[lane.Item].SameWidth, func(i int32) bool { return m.Items[i].Yield(source) > 0 }) {
			return false
		}
	}
	return true
}

// uses returns what a setting uses of each resource.
func (m *Model) uses(machine int32, setting method.Lanes) (uses method.Uses) {
	for _, lane := range m.unbundle(setting) {
		for k, use := range &m.Items[lane.Item].Uses[machine] {
			if !method.Resources[k].PerWidth {
				use *= lane.Count
			}
			uses[k] += use
		}
	}
	return uses
}

// Definite reports whether a setting yields the same however its rolls are cut,
// so that its run length alone says what it makes.
func (m *Model) Definite(class *SourceClass, setting method.Lanes) bool {
	return m.UnitYields || m.Clusters[class.Cluster].Uniform &&
		!slices.ContainsFunc(setting, func(lane method.Lane) bool { return m.Items[lane.Item].Shared() })
}
