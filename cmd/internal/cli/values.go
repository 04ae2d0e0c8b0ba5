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
	shape, text string
	parse       func(string) error
}

func (v *value) String() string { return v.text }
func (v *value) Type() string   { return v.shape }

func (v *value) Set(text string) error {
	v.text = strings.TrimSpace(v.text + " " + text) // some may be repeated
	return v.parse(text)
}

// Flag adds a flag that parse reads. Its name may end in a comma and a letter.
// The shape stands for its value in the help.
func Flag(c *cobra.Command, name, shape, usage string, parse func(string) error) {
	name, letter, _ := strings.Cut(name, ",")
	c.Flags().VarP(&value{shape: shape, parse: parse}, name, letter, usage)
}

// Into returns a function that stores what parse makes of a text.
func Into[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

// Choice adds a flag that takes one of a few words.
func Choice[T ~string](c *cobra.Command, target *T, name, usage string, words ...T) {
	Flag(c, name, "WORD", usage+": "+Alternatives(words), Into(target, OneOf(words...)))
	Complete(c, name, words...)
}

// Complete offers words to the shell as a flag's values.
func Complete[T ~string](c *cobra.Command, name string, words ...T) {
	_ = c.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(texts(words), cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// OneOf returns a parser that takes only the given words.
func OneOf[T ~string](words ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		if word := T(strings.ToLower(text)); slices.Contains(words, word) {
			return word, nil
		}
		return "", fmt.Errorf("use %s", Alternatives(words))
	}
}

// Alternatives returns "a, b or c".
func Alternatives[T ~string](words []T) string {
	last := len(words) - 1
	return strings.Join(texts(words[:last]), ", ") + " or " + string(words[last])
}

func texts[T ~string](words []T) []string {
	out := make([]string, len(words))
	for i, word := range words {
		out[i] = string(word)
	}
	return out
}

// Whole returns a parser of whole numbers in a range.
func Whole(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("use a whole number from %d to %d", least, most)
		}
		return n, nil
	}
}

// Number parses a finite number.
func Number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number such as 0.25", text)
	}
	return x, nil
}

// Positive parses a finite number above zero.
func Positive(text string) (float64, error) {
	x, err := Number(text)
	if err == nil && x <= 0 {
		err = errors.New("use a number above 0")
	}
	return x, err
}

// List returns a parser of values with commas between them: exactly count of
// them, or any number for a count of 0.
func List[T any](count int, parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		parts := strings.Split(text, ",")
		if count > 0 && len(parts) != count {
			return nil, fmt.Errorf("give %d values with commas between them", count)
		}
		values := make([]T, len(parts))
		for i, part := range parts {
			var err error
			if values[i], err = parse(strings.TrimSpace(part)); err != nil {
				return nil, err
			}
		}
		return values, nil
	}
}

// Triple returns a parser of three values with commas between them.
func Triple[T any](parse func(string) (T, error)) func(string) ([3]T, error) {
	return func(text string) (triple [3]T, err error) {
		values, err := List(3, parse)(text)
		copy(triple[:], values)
		return triple, err
	}
}

// Size parses a number of bytes, such as 512MiB, 2G or 1.5GB.
func Size(text string) (int64, error) {
	unit := strings.ToLower(strings.TrimLeft(text, "0123456789. "))
	factor, known := 1.0, unit == "" || unit == "b"
	for i, prefix := range []string{"k", "m", "g", "t"} {
		if unit == prefix || unit == prefix+"ib" {
			factor, known = math.Pow(1024, float64(i+1)), true
		} else if unit == prefix+"b" {
			factor, known = math.Pow(1000, float64(i+1)), true
		}
	}
	number, err := Positive(strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), unit)))
	if !known || err != nil || number*factor < 1 || number*factor > 1<<60 {
		return 0, errors.New("use a size such as 512MiB or 2GiB")
	}
	return int64(number * factor), nil
}
