package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// style is what a cell's format adds to the meaning of its number.
type style struct {
	kind   cellKind
	digits int    // 5 for the format 00000, which keeps an id's leading zeros
	unit   string // "kg" for the format 0 "kg"
	struck bool
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|\\.|_.|\*.|\[[^\]]*\]|(?i:general)`)
	formatSuffix   = regexp.MustCompile(`^[^;]*[0#?l]((?:"[^"]*"|\\.| )+)(?:;|$)`)
)

func (w *workbook) styleOf(sheet, name string) (style, error) {
	id, err := w.file.GetCellStyle(sheet, name)
	if err != nil {
		return style{}, err
	}
	s, known := w.styles[id]
	if !known {
		s.kind = numberCell
		if format, err := w.file.GetStyle(id); err == nil { // a workbook need not have styles
			s = builtInStyle(format.NumFmt)
			if format.CustomNumFmt != nil {
				s = customStyle(*format.CustomNumFmt)
			}
			s.struck = format.Font != nil && format.Font.Strike
		}
		w.styles[id] = s
	}
	return s, nil
}

// builtInStyle knows the number formats by the ids that ECMA-376 gives them.
func builtInStyle(id int) style {
	switch {
	case id == 9, id == 10:
		return style{kind: percentCell}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58:
		return style{kind: dateCell}
	}
	return style{kind: numberCell}
}

func customStyle(format string) style {
	switch codes := strings.ToLower(formatLiterals.ReplaceAllString(format, "")); {
	case strings.Contains(codes, "%"):
		return style{kind: percentCell}
	case strings.ContainsAny(codes, "dmyh") && !strings.ContainsAny(codes, "0#"):
		return style{kind: dateCell}
	case strings.Trim(format, "0") == "":
		return style{kind: numberCell, digits: len(format)}
	}
	s := style{kind: numberCell}
	if match := formatSuffix.FindStringSubmatch(format); match != nil {
		literal := strings.NewReplacer(`\"`, "in", `"`, "", `\`, "").Replace(match[1])
		if u := unitNamed(literal); u.is(lengths | weights | percent) {
			s.unit = " " + u.name
		}
	}
	return s
}

// apply returns a number as its cell means it, without the noise of binary floats.
func (s style) apply(raw string, from1904 bool) cell {
	const excelDigits = 15
	float, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		return cell{text: raw}
	}
	if strings.ContainsAny(raw, ".eE") {
		raw = strconv.FormatFloat(float, 'g', excelDigits, 64)
	}
	number, err := trim.ParseDecimal(raw)
	switch {
	case err != nil:
		return cell{text: raw}
	case s.kind == percentCell:
		return cell{text: number.Times(100).String() + "%", kind: percentCell}
	case s.kind == dateCell && 0 <= float && float < lastSerial:
		return cell{text: strings.TrimSuffix(serialTime(float, from1904).Format(time.DateTime), " 00:00:00"), kind: dateCell}
	}
	text := number.String()
	if number.Sign() >= 0 {
		text = strings.Repeat("0", max(0, s.digits-len(text))) + text
	}
	return cell{text: text + s.unit, kind: numberCell}
}
