package main

import (
	"errors"
	"fmt"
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
