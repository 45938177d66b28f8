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
	"size": "width", "length": "width", "name": "id", "items": "orders",
	"knives": "max_pieces", "max_knives": "max_pieces", "deadline": "due",
	"timeout": "time_limit_seconds", "setup_cost": "change_cost", "price": "cost",
}

// suggest names the known field nearest to an unknown one, or else all of them.
func suggest(unknown string, known []string) string {
	word := strings.ToLower(clip(strings.TrimSpace(unknown), 60))
	nearest, least := "", len(word)/2+1
	for _, name := range known {
		distance := levenshtein.ComputeDistance(word, name)
		if len(word) >= 3 && (strings.Contains(name, word) || strings.HasPrefix(word, name)) {
			distance = min(distance, 2)
		}
		if distance < least || distance == least && nearest == "" && distance < len(word) {
			nearest, least = name, distance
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
