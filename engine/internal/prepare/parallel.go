package prepare

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// forEach calls do with each index below count, on all cores.
func forEach(count int, do func(i int)) {
	// Short runs keep the workers even where a few items are costly, and long ones spare them the counter.
	const runsAWorker = 256
	cores := runtime.GOMAXPROCS(0)
	run := max(count/(cores*runsAWorker), 1)

	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(cores, count) {
		workers.Go(func() {
			for {
				first := int(taken.Add(int64(run))) - run
				if first >= count {
					return
				}
				for i := first; i < min(first+run, count); i++ {
					do(i)
				}
			}
		})
	}
	workers.Wait()
}
