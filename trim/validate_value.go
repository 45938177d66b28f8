package trim

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	mustNotBeNegative = "must not be negative"
	mustBePositive    = "must be above 0"
	mustBeInOurTime   = "must lie in the years 1900 to 9000, at an offset below 24 hours"
	overTheLimit      = "is over the limit of %s"
)

func (f *faults) length(path string, size, limit int, noun string) bool {
	switch {
	case size == 0:
		f.add(path, "", "needs at least one %s", noun)
	case size > limit:
		f.add(path, "", "is over the limit of %s %ss", grouped(limit), noun)
	}
	return size <= limit
}

func (f *faults) id(path, id string, owners map[string]string) {
	f.text(path+".id", id)
	switch owner, taken := owners[id]; {
	case id == "":
		f.add(path+".id", "", "is required")
	case taken:
		f.add(path+".id", quoted(id), "is also the id of %s", owner)
	default:
		owners[id] = path
	}
}

func (f *faults) text(path, text string) { f.textUpTo(path, text, maxTextBytes) }

// textUpTo refuses what Postgres cannot store.
func (f *faults) textUpTo(path, text string, bytes int) {
	switch {
	case len(text) > bytes:
		f.add(path, quoted(text), "is over the limit of %s bytes", grouped(bytes))
	case strings.ContainsRune(text, 0):
		f.add(path, quoted(text), "must not hold a NUL character")
	case !utf8.ValidString(text):
		f.add(path, quoted(text), "must be UTF-8")
	}
}

func (f *faults) amount(path string, amount Decimal, limit int) {
	switch {
	case amount.Sign() < 0:
		f.add(path, amount.String(), mustNotBeNegative)
	case amount.Cmp(whole(limit)) > 0:
		f.add(path, amount.String(), overTheLimit, grouped(limit))
	}
}

func (f *faults) positiveAmount(path string, amount Decimal) {
	if amount.Sign() <= 0 {
		f.add(path, amount.String(), mustBePositive)
	}
	f.amount(path, amount, maxAmount)
}

func (f *faults) optionalAmount(path string, amount *Decimal) {
	if amount != nil {
		f.amount(path, *amount, maxAmount)
	}
}

func (f *faults) optionalCount(path string, count *int) {
	if count != nil {
		f.count(path, *count)
	}
}

// known reports the first id of a restriction that is not among the owners.
func (f *faults) known(path string, only IDs, owners map[string]string, noun string) {
	for _, id := range only.List() {
		if _, found := owners[id]; !found {
			f.add(path, "", "names %s %s, which the batch does not have", noun, quoted(id))
			return
		}
	}
}

func (f *faults) count(path string, count int) {
	if count < 0 || count > maxCount {
		f.amount(path, whole(count), maxCount)
	}
}

func (f *faults) width(path string, width Width) {
	if width < 0 || width > maxWidth {
		f.amount(path, width.Decimal(), maxWidthUnits)
	}
}

func (f *faults) positiveWidth(path string, width Width) {
	if width <= 0 {
		f.add(path, width.String(), mustBePositive)
	}
	f.width(path, width)
}

func (f *faults) between(path string, number float64, limit int, hint string) {
	if inRange := number >= 0 && number <= float64(limit); !inRange { // NaN too
		f.add(path, fmt.Sprint(number), "must be between 0 and %s%s", grouped(limit), hint)
	}
}

func (f *faults) moment(path string, moment time.Time) {
	if _, err := moment.MarshalJSON(); err != nil || moment.Year() < 1900 || moment.Year() > 9000 {
		f.add(path, moment.Format(time.RFC3339), mustBeInOurTime)
	}
}

// grouped writes a number that is not negative with thousands separators.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
