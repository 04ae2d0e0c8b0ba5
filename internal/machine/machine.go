// Package machine tells how much room the host has, so that a job that cannot fit
// is refused at the start. It knows Linux, Windows and macOS.
package machine

// Memory returns the bytes of memory and swap that this process may use, or 0 if
// that is not known. On Linux it heeds the cgroup limits that Slurm and containers set.
// On macOS, whose swap has no set size, it counts the RAM alone.
func Memory() int64 { return memory() }

// FreeDisk returns the bytes that can be written to folder, and whether that is known.
// It is a variable so that tests can stand in for a full disk.
var FreeDisk func(folder string) (bytes int64, known bool) = freeDisk
