package units

import (
	"math"
	"testing"
)

func TestCountSetsThousandsApart(t *testing.T) {
	for n, want := range map[int64]string{0: "0", 999: "999", 1000: "1,000", 123456789: "123,456,789"} {
		if got := Count(n); got != want {
			t.Errorf("%d is %q, want %q", n, got, want)
		}
	}
}

func TestBytesTakesTheLargestUnitThatIsFilled(t *testing.T) {
	for n, want := range map[int64]string{1023: "1023 B", 1024: "1.0 KiB", 3 << 19: "1.5 MiB", math.MaxInt64: "8.0 EiB"} {
		if got := Bytes(n); got != want {
			t.Errorf("%d is %q, want %q", n, got, want)
		}
	}
}
