package main

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
)

// Each option of the table reader is a flag of the same name.
var (
	// formatFlags settle what any CSV file or workbook may leave open.
	formatFlags = slices.DeleteFunc(option.All(), func(o option.Option) bool { return !o.OfFormat })
	// orderFlags complete a table of orders. Those of the machine outrank its file or sheet.
	orderFlags = slices.DeleteFunc(option.All(), func(o option.Option) bool { return o.OfFormat })
)

func registerChoices(cmd *cobra.Command, options []option.Option) {
	for _, o := range options {
		switch o.Repeats {
		case option.Once:
			cmd.Flags().String(o.Name, "", o.Usage)
		case option.Again:
			cmd.Flags().StringArray(o.Name, nil, o.Usage)
		case option.ByComma:
			cmd.Flags().StringSlice(o.Name, nil, o.Usage)
		}
	}
}

// choicesOf returns the values that the flags of these options were given.
func choicesOf(cmd *cobra.Command, options []option.Option) (choices []reading.Choice) {
	for _, o := range options {
		flag := cmd.Flag(o.Name)
		if !flag.Changed {
			continue
		}
		values := []string{flag.Value.String()}
		if list, is := flag.Value.(pflag.SliceValue); is {
			values = list.GetSlice()
		}
		for _, value := range values {
			choices = append(choices, reading.Choice{Option: o.Name, Value: value})
		}
	}
	return choices
}
