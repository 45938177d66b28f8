package replan

import (
	"maps"
	"strconv"
)

// These labels are on a plan for what another batch has left uncut, such as tomorrow's. The floor
// stops work on that other batch. Unlike ContinuesLabel, they leave both batches in the reports.
const (
	RestOfLabel    = "rest-of"    // the other batch's id
	RestAfterLabel = "rest-after" // the raw rolls that had been cut of it
)

// Unlinked returns a copy of some labels without those that tie a batch to another.
func Unlinked(labels map[string]string) map[string]string {
	labels = maps.Clone(labels)
	delete(labels, ContinuesLabel)
	delete(labels, RestOfLabel)
	delete(labels, RestAfterLabel)
	return labels
}

// RestOf returns the labels of a plan for what a batch has left after so many raw rolls.
func RestOf(labels map[string]string, batchID string, rollsCut int) map[string]string {
	linked := map[string]string{RestOfLabel: batchID, RestAfterLabel: strconv.Itoa(rollsCut)}
	maps.Copy(linked, Unlinked(labels))
	return linked
}
