package parallel

import (
	"fmt"
	"slices"
	"testing"
)

func TestTryReportsTheEarliestError(t *testing.T) {
	laterFailed := make(chan struct{})
	err := Try(3, func(i int) error {
		switch i {
		case 0:
			return nil
		case 1:
			<-laterFailed
		case 2:
			defer close(laterFailed)
		}
		return fmt.Errorf("part %d", i)
	})
	if err == nil || err.Error() != "part 1" {
		t.Errorf("got %v", err)
	}
}

func TestRangesVisitEachNumberOnce(t *testing.T) {
	for _, count := range []int{0, 1, 1 << 15, 100_001} {
		visits := make([]int, count)
		Ranges(count, func(start, end int) {
			for i := start; i < end; i++ {
				visits[i]++
			}
		})
		if !slices.Equal(visits, slices.Repeat([]int{1}, count)) {
			t.Errorf("of %d numbers, some were missed or repeated", count)
		}
	}
}
