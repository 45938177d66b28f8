package desk

import (
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/table"
)

// Choices holds at most one for each option, and for each column.
type Choices []reading.Choice

// Value is empty if the option is not chosen.
func (list Choices) Value(name string) string {
	if i := slices.IndexFunc(list, func(c reading.Choice) bool { return c.Option == name }); i >= 0 {
		return list[i].Value
	}
	return ""
}

// with puts a choice in place of those that it contradicts. One without a value only removes.
func (list Choices) with(c reading.Choice) Choices {
	if slices.Contains(list, c) {
		return list
	}
	list = slices.DeleteFunc(slices.Clone(list), func(earlier reading.Choice) bool { return contradict(earlier, c) })
	if c.Value == "" {
		return list
	}
	return append(list, c)
}

// contradict reports whether two choices set one option, or give one column or one meaning twice.
func contradict(earlier, later reading.Choice) bool {
	if earlier.Option != later.Option {
		return false
	}
	if !isColumn(later) {
		return true
	}
	meaning, column, _ := strings.Cut(later.Value, "=")
	earlierMeaning, earlierColumn, _ := strings.Cut(earlier.Value, "=")
	sameColumn := column != "" && earlierColumn == column
	sameMeaning := earlierMeaning == meaning && meaning != string(table.Ignored)
	return sameColumn || sameMeaning
}

// isColumn reports whether a choice gives a column its meaning, as FIELD=NAME.
func isColumn(c reading.Choice) bool { return option.IsColumn(c.Option) }
