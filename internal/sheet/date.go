package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// lastSerial is Excel's number for the day after 31 December 9999.
const lastSerial = 2958466

// serialTime converts Excel's count of days, to the second.
func serialTime(days float64, from1904 bool) time.Time {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(epoch.Unix()+int64(math.Round(days*24*60*60)), 0).UTC()
}

var (
	serialDate  = regexp.MustCompile(`^[3-7]\d{4}([.,]\d+)?$`) // 1982 to 2119
	compactDate = regexp.MustCompile(`^(20\d\d)(\d\d)(\d\d)$`)
	timeOfDay   = regexp.MustCompile(`(?i)(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? *(?:([ap])\.?m\.?|h|uhr)? *(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$`)
	dateParts   = regexp.MustCompile(`\d+|\pL+`)
	//nolint:misspell // several languages
	months = [...]string{
		"jan january januar janv janvier ene enero gen", "feb february februar fev fevr fevrier febrero",
		"mar march marz maerz mrz mars marzo", "apr april avr avril abr abril", "may mai mayo mag mei maj",
		"jun june juni juin junio giu", "jul july juli juil juillet julio lug", "aug august aout ago agosto",
		"sep sept september septembre septiembre set", "oct october okt oktober octobre octubre ott",
		"nov november novembre noviembre", "dec december dez dezember decembre dic diciembre",
	}
)

const dateFillers = "st nd rd th of de mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday"

// readings returns what a date can mean, by the order of its parts: "dmy", "mdy"
// or "ymd". One that needs no order stands under "". The schedule's start gives
// the zone, and the year where there is none.
func readings(text string, start time.Time) map[string]time.Time {
	_, offset := start.Zone()
	zone := time.FixedZone("", offset)
	if serialDate.MatchString(text) {
		days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		text = serialTime(days, false).Format(time.DateTime)
	}
	text, clock, zone, ok := cutClock(text, zone)
	if !ok {
		return nil
	}
	found := map[string]time.Time{}
	for order, ymd := range dayOrders(compactDate.ReplaceAllString(text, "$1-$2-$3")) {
		if day, valid := calendarDay(ymd, start, zone); valid {
			found[order] = day.Add(clock)
		}
	}
	return found
}

// cutClock takes the time of day off a date. A day alone is due at its end, and
// so is a local midnight, which is how exports write a day alone.
func cutClock(text string, zone *time.Location) (day string, clock time.Duration, in *time.Location, ok bool) {
	const endOfDay = 24*time.Hour - time.Minute
	parts := timeOfDay.FindStringSubmatch(text)
	if parts == nil {
		return text, endOfDay, zone, true
	}
	hour, minute, second := integer(parts[1]), integer(parts[2]), integer(parts[3])
	ok = hour <= 24 && minute < 60 && second < 60 && (parts[4] == "" || hour <= 12)
	if parts[4] != "" {
		hour %= 12
	}
	if strings.EqualFold(parts[4], "p") {
		hour += 12
	}
	clock = time.Duration((hour*60+minute)*60+second) * time.Second
	switch offset := strings.Replace(parts[5], ":", "", 1); {
	case hasDigit(offset):
		minutes := integer(offset[1:3])*60 + integer(offset[3:])
		zone = time.FixedZone("", integer(offset[:1]+"60")*minutes)
	case offset != "":
		zone = time.UTC
	case clock == 0:
		clock = endOfDay
	}
	return strings.TrimSuffix(text, parts[0]), clock, zone, ok
}

// dayOrders returns year, month and day under each order that a date's form
// allows. The year is -1 where there is none.
func dayOrders(text string) map[string][3]int {
	var numbers []int
	month := 0
	for _, part := range dateParts.FindAllString(strings.Join(wordsOf(text), " "), -1) {
		named := slices.IndexFunc(months[:], func(names string) bool { return listed(names, part) })
		switch {
		case hasDigit(part) && len(part) <= 4:
			numbers = append(numbers, integer(part))
		case named >= 0 && month == 0:
			month = named + 1
		case !listed(dateFillers, part):
			return nil
		}
	}
	if month > 0 {
		numbers = slices.Insert(numbers, min(1, len(numbers)), month)
	}
	if len(numbers) == 2 {
		numbers = append(numbers, -1)
	}
	if len(numbers) != 3 {
		return nil
	}
	a, b, c := numbers[0], numbers[1], numbers[2]
	switch {
	case a > 31:
		return map[string][3]int{"": {a, b, c}}
	case month > 0:
		return map[string][3]int{"": {c, b, a}}
	}
	return map[string][3]int{"dmy": {c, b, a}, "mdy": {c, a, b}, "ymd": {a, b, c}}
}

func calendarDay(ymd [3]int, start time.Time, zone *time.Location) (time.Time, bool) {
	year, month, day := ymd[0], time.Month(ymd[1]), ymd[2]
	switch {
	case year < 0: // the one nearest to the start
		year = start.Year() + int(math.Round(float64(start.Month()-month)/12))
	case year < 100:
		year += 2000
	}
	date := time.Date(year, month, day, 0, 0, 0, 0, zone)
	return date, year >= 1900 && date.Month() == month && date.Day() == day
}

func integer(digits string) int {
	n, _ := strconv.Atoi(digits) // 0 for a part that is absent
	return n
}

// dueReader reads a column of dates in the one order of parts that fits them all.
type dueReader struct {
	*grid
	start  time.Time
	orders []string // that are still possible
}

func (g *grid) newDueReader(start time.Time) dueReader {
	if g.Dates != "" {
		return dueReader{g, start, []string{g.Dates}}
	}
	d := dueReader{g, start, []string{"dmy", "mdy", "ymd"}}
	for _, r := range g.body {
		text := g.get(r, dueField).text
		found := readings(text, start)
		fitting := slices.DeleteFunc(slices.Clone(d.orders), func(order string) bool {
			day, valid := found[order]
			dotted := strings.Count(strings.SplitN(text, " ", 2)[0], ".") > 0 // nobody writes month.day.year
			// 01/06/26 is not in 2001, nor is 26/06/01.
			return !valid || dotted && order == "mdy" || day.Sub(start).Abs() > 2*365*24*time.Hour && len(found) > 1
		})
		if len(fitting) > 0 {
			d.orders = fitting
		}
	}
	return d
}

func (d dueReader) read(r row) time.Time {
	column := d.column(dueField)
	c := r.at(column)
	if c.isBlank() || hasDigit(c.text) && strings.Trim(c.text, "0./-: ") == "" { // 00.00.0000 is no date
		return time.Time{}
	}
	found := readings(c.text, d.start)
	if due, certain := found[""]; certain {
		return due
	}
	orders := slices.DeleteFunc(slices.Clone(d.orders), func(order string) bool { return found[order].IsZero() })
	switch {
	case len(found) == 0:
		d.fail(r, column, "is not a date like 2026-06-01 14:00%s", d.wayOut(column))
		return time.Time{}
	case len(orders) == 0:
		d.fail(r, column, "is not a date in the order of the others, %s", d.orders[0])
		return time.Time{}
	}
	first := found[orders[0]]
	for _, other := range orders[1:] {
		if !found[other].Equal(first) {
			const day = "2 January 2006"
			d.failOnce(r, column, "could mean %s or %s, and the file does not settle it; use --dates %s for the first or --dates %s for the second",
				first.Format(day), found[other].Format(day), orders[0], other)
		}
	}
	return first
}
