package machine

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// hierarchy is a tree of cgroups that can limit memory. A host may have both.
type hierarchy struct {
	fileSystem string
	controller string // version 2 names none
	usualMount string
}

var (
	version1 = hierarchy{fileSystem: "cgroup", controller: "memory", usualMount: "/sys/fs/cgroup/memory"}
	version2 = hierarchy{fileSystem: "cgroup2", usualMount: "/sys/fs/cgroup"}
)

// cgroup is the folder of a control group.
type cgroup struct {
	root       fs.FS
	folder     string
	isAncestor bool // of the process's own
}

// mount shows the cgroup top, and those below it, in folder.
type mount struct{ top, folder string }

// cgroupsOf returns the process's own cgroup, and the ancestors that it can see.
// Slurm limits the job, some levels above the task.
func cgroupsOf(root fs.FS, h hierarchy) []cgroup {
	own, found := h.ownPath(root)
	if !found || isBelow(own, "/..") { // the process has left its namespace's cgroups
		return nil
	}
	mounts := h.mounts(root)
	var groups []cgroup
	for _, m := range mounts {
		if !isBelow(own, m.top) {
			continue
		}
		below := path.Join("/", strings.TrimPrefix(own, m.top))
		groups = append(groups, cgroup{root: root, folder: path.Join(m.folder, below)})
		for below != "/" {
			below = path.Dir(below)
			groups = append(groups, cgroup{root: root, folder: path.Join(m.folder, below), isAncestor: true})
		}
	}
	if len(groups) == 0 {
		// A container may know its cgroup by another path than the mount does.
		return []cgroup{{root: root, folder: mounts[0].folder}}
	}
	return groups
}

func isBelow(name, folder string) bool {
	return strings.HasPrefix(name+"/", strings.TrimSuffix(folder, "/")+"/")
}

// ownPath reads lines such as "4:cpu,memory:/slurm/job_7" and "0::/user.slice".
func (h hierarchy) ownPath(root fs.FS) (own string, found bool) {
	for line := range strings.SplitSeq(readText(root, "/proc/self/cgroup"), "\n") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) == 3 && inList(fields[1], h.controller) {
			return fields[2], true
		}
	}
	return "", false
}

// unescaper undoes the kernel's escapes in a mount's paths.
var unescaper = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// mounts returns where the hierarchy is mounted or, if that is not listed, the usual place.
func (h hierarchy) mounts(root fs.FS) []mount {
	var mounts []mount
	for line := range strings.Lines(readText(root, "/proc/self/mountinfo")) {
		before, after, _ := strings.Cut(strings.TrimSpace(line), " - ")
		place := strings.Split(before, " ") // id, parent, device, top, folder, ...
		kind := strings.Split(after, " ")   // file system, source, options
		if len(place) < 5 || len(kind) < 3 || kind[0] != h.fileSystem {
			continue
		}
		if h.controller == "" || inList(kind[2], h.controller) {
			mounts = append(mounts, mount{top: unescaper.Replace(place[3]), folder: unescaper.Replace(place[4])})
		}
	}
	if len(mounts) == 0 {
		return []mount{{top: "/", folder: h.usualMount}}
	}
	return mounts
}

func inList(commaSeparated, word string) bool {
	return slices.Contains(strings.Split(commaSeparated, ","), word)
}

// readText returns the file at an absolute path, or "" if it cannot be read.
func readText(root fs.FS, name string) string {
	data, err := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(data))
}
