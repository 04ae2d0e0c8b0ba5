package machine

import (
	"testing"
	"testing/fstest"
)

const (
	gib = 1 << 30

	ownFile    = "proc/self/cgroup"
	mountsFile = "proc/self/mountinfo"
	v2         = "sys/fs/cgroup/"
	v1         = "sys/fs/cgroup/memory/"

	v2Mount = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
	v1Mount = "32 31 0:29 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n" +
		"35 31 0:32 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n" +
		"41 31 0:38 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
	dockerMount = "35 31 0:32 /docker/abc /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n"
)

type files map[string]string

// Each host has 64 GiB of RAM and 8 GiB of swap.
var hosts = map[string]struct {
	files files
	want  int64
}{
	"no cgroups": {files{}, 72 * gib},
	"v2 without limits": {files{
		ownFile: "0::/a", mountsFile: v2Mount,
		v2 + "a/memory.max": "max", v2 + "a/memory.swap.max": "max",
	}, 72 * gib},
	"v2 under Slurm": {files{
		ownFile: "0::/slurm/job_7/step_0/task_0", mountsFile: v2Mount,
		v2 + "slurm/job_7/step_0/task_0/memory.max": "max",
		v2 + "slurm/job_7/step_0/memory.max":        "8589934592",
		v2 + "slurm/job_7/memory.max":               "2147483648",
		v2 + "slurm/memory.swap.max":                "0",
		v2 + "slurm/job_8/memory.max":               "4096",
	}, 2 * gib},
	"v2 with all swap": {files{ownFile: "0::/a:b", mountsFile: v2Mount, v2 + "a:b/memory.max": "1073741824"}, 9 * gib},
	"v2 above the host's": {files{
		ownFile: "0::/a", mountsFile: v2Mount,
		v2 + "a/memory.max": "1099511627776", v2 + "a/memory.swap.max": "1073741824",
	}, 65 * gib},
	"v2 in a namespace":        {files{ownFile: "0::/", mountsFile: v2Mount, v2 + "memory.max": "1073741824"}, 9 * gib},
	"v2 outside its namespace": {files{ownFile: "0::/../b", mountsFile: v2Mount, v2 + "memory.max": "1073741824"}, 72 * gib},
	"v2 with only the root":    {files{ownFile: "0::/pods/abc", mountsFile: v2Mount, v2 + "memory.max": "1073741824"}, 9 * gib},
	"v2 without mountinfo":     {files{ownFile: "0::/a", v2 + "a/memory.max": "1073741824"}, 9 * gib},
	"v2 mounted elsewhere, beside another's": {files{
		ownFile:                  "0::/jobs/a",
		mountsFile:               "1 0 0:1 /job /other rw - cgroup2 none rw\n" + `2 0 0:1 /jobs /my\040groups rw - cgroup2 none rw`,
		"other/memory.max":       "4096",
		"my groups/a/memory.max": "1073741824",
	}, 9 * gib},
	"v2 with nothing": {files{ownFile: "0::/", v2 + "memory.max": "0", v2 + "memory.swap.max": "0"}, 1},
	"v1 without limits": {files{
		ownFile: "4:memory:/a\n0::/", mountsFile: v1Mount,
		v1 + "a/memory.limit_in_bytes":       "9223372036854771712",
		v1 + "a/memory.memsw.limit_in_bytes": "18446744073709551615",
		v1 + "memory.limit_in_bytes":         "-1",
	}, 72 * gib},
	"v1 under Slurm": {files{
		ownFile: "5:cpu:/other\n4:blkio,memory:/slurm/job_7/task_0\n0::/", mountsFile: v1Mount,
		v1 + "slurm/job_7/task_0/memory.limit_in_bytes": "9223372036854771712",
		v1 + "slurm/job_7/memory.limit_in_bytes":        "2147483648",
		v1 + "slurm/job_7/memory.memsw.limit_in_bytes":  "3221225472",
		v1 + "other/memory.limit_in_bytes":              "4096",
	}, 3 * gib},
	"v1 without a hierarchy": {files{
		ownFile: "4:memory:/a/b", mountsFile: v1Mount,
		v1 + "a/b/memory.use_hierarchy": "0", v1 + "a/b/memory.limit_in_bytes": "2147483648",
		v1 + "a/memory.use_hierarchy": "0", v1 + "a/memory.limit_in_bytes": "4096",
	}, 10 * gib},
	"v1 in a container": {files{
		ownFile: "4:memory:/docker/abc", mountsFile: dockerMount,
		v1 + "memory.limit_in_bytes": "1073741824", v1 + "docker/abc/memory.limit_in_bytes": "4096",
	}, 9 * gib},
	"v1 known by another path": {files{ownFile: "4:memory:/", mountsFile: dockerMount, v1 + "memory.limit_in_bytes": "1073741824"}, 9 * gib},
	"v1 below a hidden limit": {files{
		ownFile: "4:memory:/docker/abc", mountsFile: dockerMount,
		v1 + "memory.stat": "cache 0\nhierarchical_memory_limit 1073741824\nhierarchical_memsw_limit 2147483648\ntotal_rss 7",
	}, 2 * gib},
	"garbage": {files{ownFile: "x\n0::/", mountsFile: " - \n1 - cgroup2", v2 + "memory.max": "much"}, 72 * gib},
}

func TestMemoryIsWhatTheCgroupsLeave(t *testing.T) {
	for name, host := range hosts {
		root := fstest.MapFS{}
		for path, text := range host.files {
			root[path] = &fstest.MapFile{Data: []byte(text + "\n")}
		}
		got := usableMemory(root, 64*gib, 8*gib)
		if got != host.want {
			t.Errorf("%s: got %d bytes, want %d", name, got, host.want)
		}
	}
}
