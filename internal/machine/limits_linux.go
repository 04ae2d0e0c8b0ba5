package machine

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

const unlimited = math.MaxInt64

// usableMemory returns how much of the host's RAM and swap the process's cgroups
// leave it. root is the file system from "/".
func usableMemory(root fs.FS, ram, swap int64) int64 {
	// Version 2 limits RAM and swap apart.
	for _, group := range cgroupsOf(root, version2) {
		ram = min(ram, group.limit("memory.max"))
		swap = min(swap, group.limit("memory.swap.max"))
	}

	// Version 1 limits RAM, and the sum of both. Its statistics also give the limits
	// of the ancestors that a container cannot see.
	sum := int64(unlimited)
	for _, group := range cgroupsOf(root, version1) {
		if group.isAncestor && group.read("memory.use_hierarchy") == "0" {
			continue // its limits do not reach its children
		}
		ram = min(ram, group.limit("memory.limit_in_bytes"), group.statistic("hierarchical_memory_limit"))
		sum = min(sum, group.limit("memory.memsw.limit_in_bytes"), group.statistic("hierarchical_memsw_limit"))
	}
	return max(min(ram+swap, sum), 1) // 0 would mean unknown
}

// read returns "" for a file that is missing, as it is where a controller is off.
func (c cgroup) read(name string) string { return readText(c.root, path.Join(c.folder, name)) }

func (c cgroup) limit(name string) int64 { return parseLimit(c.read(name)) }

func (c cgroup) statistic(key string) int64 {
	for line := range strings.Lines(c.read("memory.stat")) {
		value, found := strings.CutPrefix(line, key+" ")
		if found {
			return parseLimit(strings.TrimSpace(value))
		}
	}
	return unlimited
}

// parseLimit parses a number of bytes. Any other text, such as "max", means no limit.
func parseLimit(text string) int64 {
	bytes, err := strconv.ParseInt(text, 10, 64)
	if err != nil || bytes < 0 {
		return unlimited
	}
	return bytes
}
