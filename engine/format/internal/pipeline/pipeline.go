// Package pipeline does work on all processors and uses the results in order,
// with few of them in memory at a time.
package pipeline

import (
	"cmp"
	"runtime"
)

// maxPending bounds memory on a machine with many processors.
const maxPending = 16

// Queue runs tasks side by side. One goroutine calls its methods.
type Queue[T any] struct {
	// Use gets each task's result, in the order of the calls to [Queue.Go].
	Use func(T) error

	most    int // tasks at once, if that is not 0
	pending []chan outcome[T]
	err     error
}

type outcome[T any] struct {
	value T
	err   error
}

// Go starts a task once there is room for it. After an error, no task is running
// and none will start.
func (q *Queue[T]) Go(task func() (T, error)) error {
	if len(q.pending) >= min(2*runtime.GOMAXPROCS(0), maxPending, cmp.Or(q.most, maxPending)) {
		q.finishOldest()
	}
	if q.err != nil {
		return q.Wait()
	}
	done := make(chan outcome[T], 1)
	q.pending = append(q.pending, done)
	go func() {
		value, err := task()
		done <- outcome[T]{value, err}
	}()
	return nil
}

// Wait finishes all tasks, and returns the first error of a task or of Use.
func (q *Queue[T]) Wait() error {
	for len(q.pending) > 0 {
		q.finishOldest()
	}
	return q.err
}

func (q *Queue[T]) finishOldest() {
	result := <-q.pending[0]
	q.pending = q.pending[1:]
	if q.err == nil {
		q.err = result.err
	}
	if q.err == nil {
		q.err = q.Use(result.value)
	}
}

// Run does a task for each number below count, and uses the results in order.
func Run[T any](count int, task func(i int) (T, error), use func(T) error) error {
	return RunAtMost(0, count, task, use)
}

// RunAtMost is [Run] with no more than most tasks and unused results at a time,
// unless most is 0.
func RunAtMost[T any](most, count int, task func(i int) (T, error), use func(T) error) error {
	q := Queue[T]{Use: use, most: most}
	for i := range count {
		if err := q.Go(func() (T, error) { return task(i) }); err != nil {
			return err
		}
	}
	return q.Wait()
}
