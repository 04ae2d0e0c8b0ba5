// Package parallel spreads the parts of a file over the processors.
package parallel

import (
	"cmp"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each calls work for every number below count, and waits for all calls.
func Each(count int, work func(i int)) {
	// No call can fail.
	_ = Try(count, func(i int) error {
		work(i)
		return nil
	})
}

// Try is like [Each] for work that can fail. It returns the error with the
// lowest number, so that a file gets the same message on every run.
func Try(count int, work func(i int) error) error {
	if count == 1 {
		return work(0)
	}
	errs := make([]error, count)
	var group errgroup.Group
	// With tasks to spare, no processor waits for the next one to be started.
	group.SetLimit(8 * runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() error {
			errs[i] = work(i)
			return errs[i]
		})
	}
	if group.Wait() == nil {
		return nil
	}
	return cmp.Or(errs...)
}

// RangeSize is how many numbers one task of [Ranges] gets.
const RangeSize = 1 << 15

// Ranges cuts the numbers below count into ranges of [RangeSize], and calls work
// for each, with its end excluded.
func Ranges(count int, work func(start, end int)) {
	tasks := (count + RangeSize - 1) / RangeSize
	Each(tasks, func(i int) { work(i*RangeSize, min((i+1)*RangeSize, count)) })
}

// Concat returns the parts as one slice, which may be the only part itself.
func Concat[T any](parts [][]T) []T {
	if len(parts) == 1 {
		return parts[0]
	}
	starts := make([]int, len(parts)+1)
	for i, part := range parts {
		starts[i+1] = starts[i] + len(part)
	}
	whole := make([]T, starts[len(parts)])
	Each(len(parts), func(i int) { copy(whole[starts[i]:], parts[i]) })
	return whole
}
