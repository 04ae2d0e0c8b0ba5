// Package machine tells how much room the host has, so that a job that cannot fit
// is refused at the start. Only Linux is asked.
package machine

// Memory returns the bytes of memory and swap, or 0 if that is not known.
func Memory() int64 { return memory() }

// FreeDisk returns the bytes that can be written to a folder, or 0 if that is not known.
func FreeDisk(folder string) int64 { return freeDisk(folder) }
