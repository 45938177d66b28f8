package message

import (
	"regexp"
	"strconv"
	"strings"
)

// Pattern is a pattern of a plan, counted from 1.
type Pattern int

func (p Pattern) String() string { return "pattern " + strconv.Itoa(int(p)) }

// Order is an order, by its id.
type Order string

func (o Order) String() string {
	const longest = 60 // letters
	id := string(o)
	if letters := []rune(id); len(letters) > longest {
		id = string(letters[:longest]) + "…"
	}
	return "order " + strconv.Quote(id)
}

// Choice is one thing that the user settles, with its value: the decimal mark, or
// the meaning of a column. It is a flag on the command line, and a button on a page.
type Choice struct {
	Option string `json:"option"`
	Value  string `json:"value"`
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_.%+/-]*$`)

// String spells the choice as a flag.
func (c Choice) String() string {
	flag := "--" + c.Option + " "
	value := c.Value
	if field, column, paired := strings.Cut(value, "="); paired && needsNoQuotes.MatchString(field) {
		flag += field + "="
		value = column
	}
	if !needsNoQuotes.MatchString(value) {
		value = Quote(value)
	}
	return strings.TrimSpace(flag + value)
}

// Given is a choice that the user has made already, so no page offers it. Its value may be left out.
type Given Choice

func (g Given) String() string { return Choice(g).String() }

// Option is a choice whose value only the user knows. It is a flag on the command
// line, and the name of a control on a page.
type Option struct {
	Name        string
	Placeholder string // that stands for the value after the flag, such as WIDTH; it may be empty
}

// As returns the option with a placeholder.
func (o Option) As(placeholder string) Option { return Option{Name: o.Name, Placeholder: placeholder} }

// With returns the choice of a value for the option.
func (o Option) With(value string) Choice { return Choice{Option: o.Name, Value: value} }

func (o Option) String() string { return o.With(o.Placeholder).String() }

// Quote shows a user's text inside a message.
func Quote(text string) string {
	const longest = 60 // bytes
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	if strings.Contains(text, `"`) && strconv.CanBackquote(text) {
		return "'" + text + "'"
	}
	return strconv.Quote(text)
}
