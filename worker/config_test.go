package worker

import (
	"runtime"
	"testing"
	"testing/fstest"
	"time"

	"github.com/deckle/deckle/trim"
)

func TestCoresFollowTheQuota(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	const (
		groups = "proc/self/cgroup"
		v2     = "sys/fs/cgroup/"
		v1     = "sys/fs/cgroup/cpu/"
	)
	for name, test := range map[string]struct {
		files map[string]string
		want  int
	}{
		"no control groups":  {nil, 8},
		"no quota":           {map[string]string{groups: "0::/\n", v2 + "cpu.max": "max 100000\n"}, 8},
		"one core":           {map[string]string{groups: "0::/\n", v2 + "cpu.max": "100000 100000\n"}, 1},
		"rounded down":       {map[string]string{groups: "0::/\n", v2 + "cpu.max": "350000 100000\n"}, 3},
		"less than a core":   {map[string]string{groups: "0::/\n", v2 + "cpu.max": "20000 100000\n"}, 1},
		"more than there is": {map[string]string{groups: "0::/\n", v2 + "cpu.max": "6400000 100000\n"}, 8},
		"a tighter parent":   {map[string]string{groups: "0::/a/b\n", v2 + "a/cpu.max": "2 1", v2 + "a/b/cpu.max": "4 1"}, 2},
		"version 1": {map[string]string{
			groups: "5:cpuset:/x\n4:cpu,cpuacct:/docker/1\n", v1 + "cpu.cfs_quota_us": "200000\n", v1 + "cpu.cfs_period_us": "100000\n",
		}, 2},
		"version 1, no quota": {map[string]string{groups: "4:cpu:/\n", v1 + "cpu.cfs_quota_us": "-1\n", v1 + "cpu.cfs_period_us": "100000\n"}, 8},
	} {
		root := fstest.MapFS{}
		for path, text := range test.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := usableCores(root); got != test.want {
			t.Errorf("%s: %d cores, want %d", name, got, test.want)
		}
	}
}

func TestTheWorkerCapsEveryTimeLimit(t *testing.T) {
	config := Config{TimeLimit: 10 * time.Second, MaxTimeLimit: time.Minute}
	for asked, want := range map[float64]time.Duration{0: 10 * time.Second, 0.5: 500 * time.Millisecond, 1e6: time.Minute} {
		if got := config.timeLimit(&trim.Batch{TimeLimitSeconds: asked}); got != want {
			t.Errorf("%v seconds gave %s, want %s", asked, got, want)
		}
	}
}
