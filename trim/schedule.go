package trim

import (
	"time"

	"github.com/shopspring/decimal"
)

// endOfTime is about the last moment that RFC 3339 can write in any zone.
var endOfTime = time.Date(9999, time.December, 30, 0, 0, 0, 0, time.UTC)

// after returns the time at which this many rolls and changes are done. It
// counts in seconds, as a time.Duration ends at 292 years.
func (s *Schedule) after(rolls, changes int) time.Time {
	minutes := s.MinutesPerRoll.Times(rolls).Add(s.MinutesPerChange.Times(changes))
	seconds := decimal.Min(unixSeconds(s.Start).Add(minutes.Times(60)).value, unixSeconds(endOfTime).value)
	full := seconds.Floor()
	_, offset := s.Start.Zone()
	zone := time.UTC
	if offset != 0 {
		zone = time.FixedZone("", offset) // not the machine's zone, whose summer time would show
	}
	return time.Unix(full.IntPart(), seconds.Sub(full).Shift(9).IntPart()).In(zone)
}

func minutesLate(finish, due time.Time) Decimal {
	if due.IsZero() || !finish.After(due) {
		return Decimal{}
	}
	return unixSeconds(finish).Sub(unixSeconds(due)).Div(whole(60), Places)
}

func unixSeconds(t time.Time) Decimal {
	return NewDecimal(t.Unix(), 0).Add(NewDecimal(int64(t.Nanosecond()), 9))
}
