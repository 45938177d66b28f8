package trim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// otherWords holds words that people use for a field and that look nothing like it.
var otherWords = map[string]string{
	"quantity": "min", "qty": "min", "demand": "min", "count": "min", "rolls": "min",
	"size": "width", "name": "id", "items": "orders", "deadline": "due",
	"unit": "measure", "client": "customer", "slitters": "machines",
	"timeout": "time_limit_seconds", "setup_cost": "change_cost", "price": "cost",
}

// suggest names the known field nearest to an unknown one, or else all of them.
func suggest(unknown string, known []string) string {
	word := strings.ToLower(clip(strings.TrimSpace(unknown), 60))
	switch {
	case slices.Contains(known, "max_pieces") && (strings.Contains(word, "kniv") || strings.Contains(word, "knif")):
		return `"max_pieces" limits the pieces, not the knives: where both edges are trimmed, 6 knives cut 5 pieces`
	case slices.Contains(known, "width") && slices.Contains(known, "length_m") && word == "length":
		return `did you mean "width", across the roll, or "length_m", along it?`
	}
	nearest := ""
	least := len(word)/2 + 1
	for _, name := range known {
		distance := levenshtein.ComputeDistance(word, name)
		if len(word) >= 3 && (strings.Contains(name, word) || strings.HasPrefix(word, name)) {
			distance = min(distance, 2)
		}
		if distance < least || distance == least && nearest == "" && distance < len(word) {
			nearest = name
			least = distance
		}
	}
	if slices.Contains(known, otherWords[word]) {
		nearest = otherWords[word]
	}
	if nearest == "" {
		return "the fields here are " + strings.Join(known, ", ")
	}
	return fmt.Sprintf("did you mean %q?", nearest)
}
