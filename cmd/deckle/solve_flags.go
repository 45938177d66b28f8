package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// timeLimitFlag is a duration above 0, in which a bare number is seconds.
type timeLimitFlag time.Duration

func (f *timeLimitFlag) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit <= 0 {
		return errors.New("give a time above 0, such as 10s or 2m")
	}
	*f = timeLimitFlag(limit)
	return nil
}

func (f *timeLimitFlag) Type() string { return "duration" }

func (f *timeLimitFlag) String() string {
	if *f == 0 {
		return ""
	}
	return time.Duration(*f).String()
}

// gapFlag is a share from 0 to 1, given as a fraction or a percentage.
type gapFlag float64

func (f *gapFlag) Set(text string) error {
	number, isPercentage := strings.CutSuffix(strings.TrimSpace(text), "%")
	gap, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(number), ",", ".", 1), 64)
	if isPercentage {
		gap /= 100
	}
	if err != nil || math.IsNaN(gap) || gap < 0 || gap > 1 {
		return errors.New("give a percentage such as 1%, or a fraction from 0 to 1 such as 0.01")
	}
	*f = gapFlag(gap)
	return nil
}

func (f *gapFlag) Type() string { return "gap" }

func (f *gapFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }

func parseMethod(text string) (trim.Method, error) {
	method := trim.Method(strings.ToLower(strings.TrimSpace(text)))
	if method != trim.Auto && method != trim.Assignment {
		return "", badInput(fmt.Errorf("--method %q: the methods are auto and assignment", text))
	}
	return method, nil
}

func checkThreads(threads int) error {
	if threads < 1 {
		return badInput(fmt.Errorf("--threads %d: give at least 1", threads))
	}
	return nil
}
