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
				end := int(taken.Add(int64(run)))
				if end-run >= count {
					return
				}
				for i := end - run; i < min(end, count); i++ {
					do(i)
				}
			}
		})
	}
	workers.Wait()
}
