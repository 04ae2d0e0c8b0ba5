package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// value is a flag that a function parses.
type value struct {
	placeholder string // stands for the value in the help
	text        string // all that was given, since some flags may be repeated
	parse       func(string) error
}

func (v *value) String() string { return v.text }
func (v *value) Type() string   { return v.placeholder }

func (v *value) Set(text string) error {
	v.text = strings.TrimSpace(v.text + " " + text)
	return v.parse(text)
}

// Flag adds to c a flag whose value parse reads. name may end in a comma and a short
// form, as in "resolution,r". placeholder stands for the value in the help.
func Flag(c *cobra.Command, name, placeholder, usage string, parse func(string) error) {
	name, letter, _ := strings.Cut(name, ",")
	c.Flags().VarP(&value{placeholder: placeholder, parse: parse}, name, letter, usage)
}

// Into returns a function that parses a text with parse, and stores the result in target.
func Into[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

// Choice adds to c the flag name, which takes one of words and stores it in target.
func Choice[T ~string](c *cobra.Command, target *T, name, usage string, words ...T) {
	Flag(c, name, "WORD", usage+": "+Alternatives(words), Into(target, OneOf(words...)))
	Complete(c, name, words...)
}

// Complete offers words to the shell as the values of c's flag name.
func Complete[T ~string](c *cobra.Command, name string, words ...T) {
	complete := cobra.FixedCompletions(toStrings(words), cobra.ShellCompDirectiveNoFileComp)
	_ = c.RegisterFlagCompletionFunc(name, complete) // the flag exists
}

// OneOf returns a parser that takes only one of words, in any letter case.
func OneOf[T ~string](words ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		word := T(strings.ToLower(text))
		if !slices.Contains(words, word) {
			return "", fmt.Errorf("use %s", Alternatives(words))
		}
		return word, nil
	}
}

// Alternatives joins two or more words, as in "a, b or c".
func Alternatives[T ~string](words []T) string {
	last := len(words) - 1
	return strings.Join(toStrings(words[:last]), ", ") + " or " + string(words[last])
}

func toStrings[T ~string](words []T) []string {
	out := make([]string, len(words))
	for i, word := range words {
		out[i] = string(word)
	}
	return out
}

// Whole returns a parser of whole numbers from least to most.
func Whole(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("use a whole number from %d to %d", least, most)
		}
		return n, nil
	}
}

// Number parses text as a finite number.
func Number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number such as 0.25", text)
	}
	return x, nil
}

// Positive parses text as a finite number above zero.
func Positive(text string) (float64, error) {
	x, err := Number(text)
	if err != nil {
		return 0, err
	}
	if x <= 0 {
		return 0, errors.New("use a number above 0")
	}
	return x, nil
}

// between returns a parser of numbers from least to most.
func between(least, most float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		x, err := Number(text)
		if err != nil {
			return 0, err
		}
		if x < least || x > most {
			return 0, fmt.Errorf("use a number from %g to %g", least, most)
		}
		return x, nil
	}
}

// AnyCount lets a [List] have any number of values.
const AnyCount = 0

// List returns a parser of count values with commas between them. parse reads each value.
func List[T any](count int, parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		items := strings.Split(text, ",")
		if count != AnyCount && len(items) != count {
			return nil, fmt.Errorf("give %d values with commas between them", count)
		}
		values := make([]T, len(items))
		for i, item := range items {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			values[i] = value
		}
		return values, nil
	}
}

// Triple returns a parser of three values with commas between them. parse reads each value.
func Triple[T any](parse func(string) (T, error)) func(string) ([3]T, error) {
	return func(text string) ([3]T, error) {
		values, err := List(3, parse)(text)
		if err != nil {
			return [3]T{}, err
		}
		return [3]T(values), nil
	}
}

// sizeUnits has the bytes in each unit of a size.
var sizeUnits = map[string]float64{
	"": 1, "b": 1,
	"k": 1 << 10, "kib": 1 << 10, "kb": 1e3,
	"m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
	"g": 1 << 30, "gib": 1 << 30, "gb": 1e9,
	"t": 1 << 40, "tib": 1 << 40, "tb": 1e12,
}

// Size parses text as a number of bytes, such as 512MiB, 2G or 1.5GB.
func Size(text string) (int64, error) {
	const mostBytes = 1 << 60
	text = strings.ToLower(text)
	unit := strings.TrimLeft(text, "0123456789. ")
	factor, isKnown := sizeUnits[unit]
	number, err := Positive(strings.TrimSpace(strings.TrimSuffix(text, unit)))
	bytes := number * factor
	if !isKnown || err != nil || bytes < 1 || bytes > mostBytes {
		return 0, errors.New("use a size such as 512MiB or 2GiB")
	}
	return int64(bytes), nil
}
