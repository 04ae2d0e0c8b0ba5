package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// ErrMissing says that a line ended where a number was due.
var ErrMissing = errors.New("a number is missing: correct the line, or export the file again")

// exactPowers are the powers of ten that a float64 holds without rounding.
var exactPowers = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

const (
	// maxDigits is the number of decimal digits that cannot overflow an int64.
	maxDigits = 18

	// The limits of the fast path of [Scanner.Float].
	maxExponentDigits = 4
	maxExactMantissa  = 1 << 53
)

// Float reads the next field of this line as a number. It takes the spellings of
// NaN and infinity that C libraries print, and Fortran's D exponent.
//
// The result is the nearest float64, or its neighbour in the rare case that only
// this converts to the nearest float32.
func (s *Scanner) Float() (float64, error) {
	s.Peek()
	data := s.data
	negative, start := readSign(data, s.pos)
	mantissa, i := readDigits(data, start, 0)
	digits := i - start
	exponent := 0
	if i < len(data) && data[i] == '.' {
		start = i + 1
		mantissa, i = readDigits(data, start, mantissa)
		digits += i - start
		exponent = start - i
	}
	if i < len(data) && (data[i] == 'e' || data[i] == 'E') {
		negativePower, start := readSign(data, i+1)
		var power uint64
		power, i = readDigits(data, start, 0)
		if i == start || i-start > maxExponentDigits {
			return s.unusualFloat()
		}
		if negativePower {
			exponent -= int(power)
		} else {
			exponent += int(power)
		}
	}
	if digits == 0 || digits > maxDigits || mantissa > maxExactMantissa {
		return s.unusualFloat()
	}
	if max(exponent, -exponent) >= len(exactPowers) {
		return s.unusualFloat()
	}
	if i < len(data) && !isSpace(data[i]) { // the field goes on
		return s.unusualFloat()
	}

	// Both operands are exact, so the one operation rounds correctly (Clinger, 1990).
	value := float64(int64(mantissa))
	if exponent < 0 {
		value /= exactPowers[-exponent]
	} else if exponent > 0 {
		value *= exactPowers[exponent]
	}
	if mayRoundTwice(value) {
		return s.unusualFloat()
	}
	s.pos = i
	if negative {
		value = -value
	}
	return value, nil
}

// Int reads the whole number that the next field of this line starts with, and
// stops right after it. It stays in place if there is none of at most 18 digits.
func (s *Scanner) Int() (value int64, ok bool) {
	s.Peek()
	return s.IntHere()
}

// IntHere is like [Scanner.Int] within a field: it skips no space.
func (s *Scanner) IntHere() (value int64, ok bool) {
	negative, start := readSign(s.data, s.pos)
	magnitude, end := readDigits(s.data, start, 0)
	if end == start || end-start > maxDigits {
		return 0, false
	}
	s.pos = end
	if negative {
		return -int64(magnitude), true
	}
	return int64(magnitude), true
}

// Skip moves past the very next byte if it is c, and reports whether it did.
func (s *Scanner) Skip(c byte) bool {
	if s.pos == len(s.data) || s.data[s.pos] != c {
		return false
	}
	s.pos++
	return true
}

// Tail returns what [Scanner.Int] left of a field.
func (s *Scanner) Tail() []byte {
	if s.pos == len(s.data) || isSpace(s.data[s.pos]) {
		return nil
	}
	return s.Field()
}

func readSign(data []byte, i int) (negative bool, next int) {
	if i < len(data) && (data[i] == '-' || data[i] == '+') {
		return data[i] == '-', i + 1
	}
	return false, i
}

// readDigits appends the digits at data[i:] to value, which may overflow.
func readDigits(data []byte, i int, value uint64) (uint64, int) {
	for ; uint(i) < uint(len(data)) && data[i]-'0' < 10; i++ {
		value = 10*value + uint64(data[i]-'0')
	}
	return value, i
}

// mayRoundTwice reports whether value could lie halfway between two float32s.
func mayRoundTwice(value float64) bool {
	const (
		droppedBits    = 52 - 23 // of the mantissa, when a float64 becomes a float32
		droppedMask    = (1 << droppedBits) - 1
		halfway        = 1 << (droppedBits - 1)
		smallestNormal = 0x1p-126 // below it, a float32 drops more bits
	)
	return math.Float64bits(value)&droppedMask == halfway || (value != 0 && math.Abs(value) < smallestNormal)
}

// unusualFloat reads whatever the fast path of [Scanner.Float] does not.
func (s *Scanner) unusualFloat() (float64, error) {
	field := s.Field()
	if len(field) == 0 {
		return 0, ErrMissing
	}
	if value, ok := parseFloat(field); ok {
		return value, nil
	}
	if value, ok := parseDialect(bytes.ToLower(field)); ok {
		return value, nil
	}
	if bytes.ContainsRune(field, ',') {
		return 0, fmt.Errorf("%s has a decimal comma or a comma as a separator: "+
			"write numbers like 1234.5, with spaces between them", Quote(field))
	}
	return 0, fmt.Errorf("%s is not a number: correct it, or export the file again", Quote(field))
}

func parseFloat(field []byte) (float64, bool) {
	if bytes.IndexByte(field, '_') >= 0 { // only Go's syntax has it
		return 0, false
	}
	value, err := strconv.ParseFloat(string(field), 64)
	if err != nil {
		return value, errors.Is(err, strconv.ErrRange)
	}
	if mayRoundTwice(value) {
		// The only error left is overflow, and infinity is the right result then.
		single, _ := strconv.ParseFloat(string(field), 32)
		if float32(single) != float32(value) {
			value = math.Nextafter(value, single)
		}
	}
	return value, true
}

// parseDialect reads the lower-case spellings that strconv does not know.
func parseDialect(field []byte) (float64, bool) {
	negative, start := readSign(field, 0)
	unsigned := field[start:]
	switch {
	case hasPrefix(unsigned, "1.#inf") && negative:
		return math.Inf(-1), true
	case hasPrefix(unsigned, "1.#inf"):
		return math.Inf(1), true
	case string(unsigned) == "nan", hasPrefix(unsigned, "nan("),
		hasPrefix(unsigned, "1.#ind"), hasPrefix(unsigned, "1.#qnan"), hasPrefix(unsigned, "1.#snan"):
		return math.NaN(), true
	}
	return parseFloat(bytes.Replace(field, []byte("d"), []byte("e"), 1))
}
