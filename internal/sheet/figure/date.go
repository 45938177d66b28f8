package figure

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/words"
)

var (
	serialDate  = regexp.MustCompile(`^[3-7]\d{4}([.,]\d+)?$`) // 1982 to 2119
	compactDate = regexp.MustCompile(`^(20\d\d)(\d\d)(\d\d)$`)
	timeOfDay   = regexp.MustCompile(`(?i)(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?` +
		` *(?:([ap])\.?m\.?|h|uhr)?` +
		` *(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$`)
	dateParts   = regexp.MustCompile(`\d+|\pL+`)
	dateFillers = words.List("date.fillers")
	months      = func() (names []words.Set) {
		for month := time.January; month <= time.December; month++ {
			names = append(names, words.List(strings.ToLower(month.String())))
		}
		return names
	}()
)

// Dates returns what a date can mean, by the order of its parts: "dmy", "mdy"
// or "ymd". One that needs no order stands under "". The schedule's start gives
// the zone, and the year where there is none.
func Dates(text string, start time.Time) map[string]time.Time {
	_, offset := start.Zone()
	zone := time.FixedZone("", offset)
	if serialDate.MatchString(text) {
		days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		text = grid.SerialTime(days, false).Format(time.DateTime)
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

// IsDate reports whether a cell can be read as a date in some order of its parts.
func IsDate(c grid.Cell) bool {
	return len(Dates(c.Text, time.Date(2000, time.June, 1, 0, 0, 0, 0, time.UTC))) > 0 // in a leap year
}

// cutClock takes the time of day off a date. A day alone is due at its end, and
// so is a local midnight, which is how exports write a day alone.
func cutClock(text string, zone *time.Location) (day string, clock time.Duration, in *time.Location, ok bool) {
	const endOfDay = 24*time.Hour - time.Minute
	parts := timeOfDay.FindStringSubmatch(text)
	if parts == nil {
		return text, endOfDay, zone, true
	}
	hour := integer(parts[1])
	minute := integer(parts[2])
	second := integer(parts[3])
	ok = hour <= 24 && minute < 60 && second < 60 && (parts[4] == "" || hour <= 12)
	if parts[4] != "" {
		hour %= 12
	}
	if strings.EqualFold(parts[4], "p") {
		hour += 12
	}
	clock = time.Duration((hour*60+minute)*60+second) * time.Second
	switch offset := strings.Replace(parts[5], ":", "", 1); {
	case HasDigit(offset):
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
	for _, part := range dateParts.FindAllString(strings.Join(words.Split(text), " "), -1) {
		named := slices.IndexFunc(months, func(names words.Set) bool { return names[part] })
		switch {
		case HasDigit(part) && len(part) <= 4:
			numbers = append(numbers, integer(part))
		case named >= 0 && month == 0:
			month = named + 1
		case !dateFillers[part]:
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
	a := numbers[0]
	b := numbers[1]
	c := numbers[2]
	switch {
	case a > 31:
		return map[string][3]int{"": {a, b, c}}
	case month > 0:
		return map[string][3]int{"": {c, b, a}}
	}
	return map[string][3]int{"dmy": {c, b, a}, "mdy": {c, a, b}, "ymd": {a, b, c}}
}

func calendarDay(ymd [3]int, start time.Time, zone *time.Location) (time.Time, bool) {
	year := ymd[0]
	month := time.Month(ymd[1])
	day := ymd[2]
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
