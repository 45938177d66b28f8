package worker

import (
	"fmt"
	"io/fs"
	"path"
	"runtime"
	"slices"
	"strings"
)

// usableCores is the number of whole cores that the process may keep busy.
// GOMAXPROCS alone will not do: it rounds a quota up, and to at least two,
// whereas a solve that is throttled loses its share of a fixed time limit.
func usableCores(root fs.FS) int {
	cores := runtime.GOMAXPROCS(0)
	for _, quota := range cpuQuotas(root) {
		cores = min(cores, max(1, quota))
	}
	return cores
}

// cpuQuotas returns the quotas, rounded down, of the process's control group
// and of those above it. A container sees its own group as the top one.
func cpuQuotas(root fs.FS) (quotas []int) {
	read := func(name ...string) string {
		data, _ := fs.ReadFile(root, path.Join(name...)) // no file, no quota
		return strings.TrimSpace(string(data))
	}
	for line := range strings.SplitSeq(read("proc/self/cgroup"), "\n") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) < 3 {
			continue
		}
		isV1 := slices.Contains(strings.Split(fields[1], ","), "cpu")
		if !isV1 && fields[1] != "" {
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			limit := read("sys/fs/cgroup", group, "cpu.max")
			if isV1 {
				dir := path.Join("sys/fs/cgroup/cpu", group)
				limit = read(dir, "cpu.cfs_quota_us") + " " + read(dir, "cpu.cfs_period_us")
			}
			var quota, period int
			_, err := fmt.Sscan(limit, &quota, &period)
			if err == nil && quota > 0 && period > 0 {
				quotas = append(quotas, quota/period)
			}
			if group == "/" {
				break
			}
		}
	}
	return quotas
}
