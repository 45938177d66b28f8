// Package version names this build of Deckle.
package version

import "runtime/debug"

// release is the version that this source leads up to.
const release = "0.1.0"

// commit is set by the Makefile, through the linker.
var commit string

// String returns the release, with the commit where that is known, such as
// "0.1.0+3f2a9c1".
func String() string {
	if commit != "" {
		return release + "+" + commit
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return release + "+" + setting.Value[:min(7, len(setting.Value))]
			}
		}
	}
	return release
}
