package trim_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/deckle/deckle/trim"
)

func TestFloat64IsTheNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []trim.Decimal{{}}
	for range 5000 {
		units := int64(random.Uint64()) >> random.IntN(64)
		numbers = append(numbers, trim.NewDecimal(units, random.IntN(30)-3))
	}
	for _, number := range numbers {
		want, err := strconv.ParseFloat(number.String(), 64)
		if got := number.Float64(); err != nil || got != want {
			t.Fatalf("%s gave %v, want %v (%v)", number, got, want, err)
		}
	}
}
