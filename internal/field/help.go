package field

import "cmp"

// HelpLine returns what stands below the field on a form.
func (f *Field) HelpLine() string { return cmp.Or(f.Help, f.About) }

var typeUnits = map[Type]string{Metres: "m", Kilograms: "kg", Grammage: "g/m²", Minutes: "min"}

// UnitIn returns what the field is measured in, where widths and money have these units. A count has none.
func (f *Field) UnitIn(widths, currency string) string {
	switch f.Type {
	case Width, Widths:
		return widths
	case Money:
		return currency
	}
	return typeUnits[f.Type]
}
