package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/deckle/deckle/internal/deps"
)

// ErrNoHiGHS means that the HiGHS library is in none of the usual places.
var ErrNoHiGHS = errors.New("the HiGHS solver was not found: call solve.Install, or set DECKLE_HIGHS_LIBRARY to its libhighs.so.1")

// Install fetches HiGHS into the user's cache, unless Batch would find one
// already. Fetching needs pip and the network.
func Install(ctx context.Context) error {
	if _, err := findHiGHS(""); !errors.Is(err, ErrNoHiGHS) {
		return err
	}
	cache, err := deps.CacheDir()
	if err != nil {
		return err
	}
	return deps.HiGHS.Fetch(ctx, cache)
}

func findHiGHS(option string) (string, error) {
	path, err := deps.FindHiGHS(cmp.Or(option, os.Getenv("DECKLE_HIGHS_LIBRARY")))
	switch {
	case errors.Is(err, deps.ErrMissing):
		return "", ErrNoHiGHS
	case err != nil && option != "":
		return "", fmt.Errorf("the option HiGHSLibrary names %q, where there is no HiGHS library", option)
	}
	return path, err
}
