package text

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func scanFloat(field string) (float64, error) {
	s := NewScanner([]byte(field), 0)
	return s.Float()
}

// roundsAsStrconv reports whether a number is read as the nearest float32, and as
// the nearest float64 unless that would convert to another float32.
func roundsAsStrconv(field string) bool {
	double, _ := strconv.ParseFloat(field, 64)
	single, _ := strconv.ParseFloat(field, 32)
	got, err := scanFloat(field)
	if float32(double) != float32(single) {
		double = math.Nextafter(double, single)
	}
	return err == nil && math.Float64bits(got) == math.Float64bits(double) && float32(got) == float32(single)
}

func TestFloatIsCorrectlyRounded(t *testing.T) {
	numbers := rapid.StringMatching(`[-+]?([0-9]{1,12}\.?|[0-9]{0,9}\.[0-9]{1,22})([eE][-+]?0?[0-9]{1,2})?`)
	rapid.Check(t, func(t *rapid.T) {
		for _, field := range rapid.SliceOfN(numbers, 100, 100).Draw(t, "fields") {
			if !roundsAsStrconv(field) {
				t.Fatalf("%s is misread", field)
			}
		}
	})
	for _, field := range []string{"-0", "9007199254740993", "1e23", "1e400", "1e-400", "18446744073709551617", "1e18446744073709551617", "7.0064923216240854e-46"} {
		if !roundsAsStrconv(field) {
			t.Errorf("%s is misread", field)
		}
	}
}

func TestFloatIsNotRoundedTwiceOnTheWayToFloat32(t *testing.T) {
	for single := float32(1); single < 1.001; single = math.Nextafter32(single, 2) {
		halfway := (float64(single) + float64(math.Nextafter32(single, 2))) / 2
		for _, decimals := range []int{15, 17, 20} {
			if field := strconv.FormatFloat(halfway, 'f', decimals, 64); !roundsAsStrconv(field) {
				t.Fatalf("%s is misread", field)
			}
		}
	}
}

func TestFloatReadsTheSpellingsOfOtherLanguages(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for field, want := range map[string]float64{
		"1.5D+02": 150, "-1.5E-001": -.15, "inf": inf, "-Infinity": -inf, "1.#INF00": inf, "-1.#INF": -inf,
		"NaN": nan, "-nan": nan, "-nan(ind)": nan, "-1.#IND00": nan, "1.#QNAN0": nan,
	} {
		if got, err := scanFloat(field); err != nil || got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s: got %v, %v", field, got, err)
		}
	}
}

func TestFloatRefusesWhatItCouldMisread(t *testing.T) {
	for field, want := range map[string]string{
		"1,5": "decimal comma", "1,234.5": "comma", "-": "not a number", ".": "not a number", "1e": "not a number",
		"1.2.3": "not a number", "1_000": "not a number", "12mm": "not a number", "1-2": "not a number",
	} {
		if got, err := scanFloat(field); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v", field, got, err)
		}
	}
	if _, err := scanFloat(" \n1"); !errors.Is(err, ErrMissing) {
		t.Errorf("reading past the line gave %v", err)
	}
}

func TestIntRefusesWhatWouldOverflow(t *testing.T) {
	s := NewScanner([]byte("-12/3 18446744073709551617"), 0)
	if got, ok := s.Int(); !ok || got != -12 || string(s.Tail()) != "/3" {
		t.Errorf("got %d, %v", got, ok)
	}
	if got, ok := s.Int(); ok {
		t.Errorf("got %d", got)
	}
}

func TestNumbersAreReadWithoutAllocating(t *testing.T) {
	data := []byte("1.5 -2e-3 0.12345678901234567890")
	allocations := testing.AllocsPerRun(10, func() {
		for s := NewScanner(data, 0); s.SkipSpace(); {
			if _, err := s.Float(); err != nil {
				t.Fatal(err)
			}
		}
	})
	if allocations != 0 {
		t.Errorf("got %v allocations", allocations)
	}
}

func FuzzFloat(f *testing.F) {
	for _, seed := range []string{"1.5", "-2e-3", ".5E+22", "16777217.000000001"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, field string) {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(value) || strings.Contains(field, "_") {
			_, _ = scanFloat(field) // must not panic
		} else if !roundsAsStrconv(field) {
			t.Errorf("%s is misread", field)
		}
	})
}
