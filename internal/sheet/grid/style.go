package grid

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/trim"
)

// style is what a cell's format adds to the meaning of its number.
type style struct {
	percent, date bool
	digits        int    // 5 for the format 00000, which keeps an id's leading zeros
	unit          string // "kg" for the format 0 "kg"
	struck        bool
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|\\.|_.|\*.|\[[^\]]*\]|(?i:general)`)
	formatSuffix   = regexp.MustCompile(`^[^;]*[0#?l]((?:"[^"]*"|\\.| )+)(?:;|$)`)
)

func (w *workbook) styleOf(id int) style {
	s, known := w.styles[id]
	if !known {
		if format, err := w.file.GetStyle(id); err == nil { // a workbook need not have styles
			s = builtInStyle(format.NumFmt)
			if format.CustomNumFmt != nil {
				s = customStyle(*format.CustomNumFmt)
			}
			s.struck = format.Font != nil && format.Font.Strike
		}
		w.styles[id] = s
	}
	return s
}

// builtInStyle knows the number formats by the ids that ECMA-376 gives them.
func builtInStyle(id int) style {
	switch {
	case id == 9, id == 10:
		return style{percent: true}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58:
		return style{date: true}
	}
	return style{}
}

func customStyle(format string) style {
	switch codes := strings.ToLower(formatLiterals.ReplaceAllString(format, "")); {
	case strings.Contains(codes, "%"):
		return style{percent: true}
	case strings.ContainsAny(codes, "dmyh") && !strings.ContainsAny(codes, "0#"):
		return style{date: true}
	case strings.Trim(format, "0") == "":
		return style{digits: len(format)}
	}
	var s style
	if match := formatSuffix.FindStringSubmatch(format); match != nil {
		s.unit = unitSuffix(strings.NewReplacer(`\"`, "in", `"`, "", `\`, "").Replace(match[1]))
	}
	return s
}

// unitSuffix returns what to put after a number whose format ends in this text.
func unitSuffix(literal string) string {
	if u := words.UnitNamed(literal); u.Is(words.Lengths | words.Weights | words.Percent) {
		return " " + u.Name
	}
	return ""
}

// apply returns a number as its cell means it, without the noise of binary floats.
func (s style) apply(raw string, from1904 bool) Cell {
	const excelDigits = 15
	float, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		return Cell{Text: raw}
	}
	if strings.ContainsAny(raw, ".eE") {
		raw = strconv.FormatFloat(float, 'g', excelDigits, 64)
	}
	number, err := trim.ParseDecimal(raw)
	switch {
	case err != nil:
		return Cell{Text: raw}
	case s.percent:
		return Cell{Text: number.Times(100).String() + "%", Kind: Number}
	case s.date && 0 <= float && float < lastSerial:
		return Cell{Text: strings.TrimSuffix(SerialTime(float, from1904).Format(time.DateTime), " 00:00:00"), Kind: Date}
	}
	text := number.String()
	if number.Sign() >= 0 {
		text = strings.Repeat("0", max(0, s.digits-len(text))) + text
	}
	return Cell{Text: text + s.unit, Kind: Number}
}

// lastSerial is Excel's number for the day after 31 December 9999.
const lastSerial = 2958466

// SerialTime converts Excel's count of days, which is not negative, to the second.
func SerialTime(days float64, from1904 bool) time.Time {
	moment, _ := excelize.ExcelDateToTime(days, from1904) // fails only below 0
	return moment.Round(time.Second)
}
