package trim_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/trim"
)

const resumed = `{"stock": [{"id": "S", "width": 100}], "orders": [{"id": "A", "width": 40, "min": 2}, {"id": "B", "width": 30, "min": 1}],
	"locked": [{"rolls": 2, "cut": true, "pieces": [{"order": "A"}]}],
	"schedule": {"start": "2026-06-01T06:00:00Z", "resume": "2026-06-01T09:00:00Z", "minutes_per_roll": 10, "minutes_per_change": 5}}`

func TestTheClockResumesAtTheFirstPatternThatIsNotCut(t *testing.T) {
	for text, want := range map[string]string{
		resumed: "06:20:00 09:15:00",
		strings.Replace(resumed, `"cut": true,`, "", 1): "09:20:00 09:35:00",
	} {
		b := decode(t, text)
		made := price(t, b, b.Locked[0], cut("S", 1, "B")).Production
		if got := made[0].Finish.Format(time.TimeOnly) + " " + made[1].Finish.Format(time.TimeOnly); got != want {
			t.Errorf("the orders are finished at %s, want %s", got, want)
		}
	}
}

func TestAPlanMarksAsCutWhatItsBatchDoes(t *testing.T) {
	b := decode(t, resumed)
	for flipped := -1; flipped < 2; flipped++ {
		patterns := []trim.Pattern{b.Locked[0], cut("S", 1, "B")}
		if flipped >= 0 {
			patterns[flipped].Cut = !patterns[flipped].Cut
		}
		if err := trim.Check(b, price(t, b, patterns...)); (err == nil) != (flipped < 0) {
			t.Errorf("with the mark of pattern %d flipped: %v", flipped+1, err)
		}
	}
}

func TestMarksThatAreFalseLeaveTheCanonicalBytesAlone(t *testing.T) {
	plain := decode(t, strings.Replace(resumed, `"cut": true,`, "", 1))
	spelled := decode(t, `{"net_of_cut": false, `+strings.Replace(resumed, "true", "false", 1)[1:])
	if !bytes.Equal(plain.Canonical(), spelled.Canonical()) || bytes.Contains(plain.Canonical(), []byte("cut")) {
		t.Errorf("got\n%s\n%s", plain.Canonical(), spelled.Canonical())
	}
}
