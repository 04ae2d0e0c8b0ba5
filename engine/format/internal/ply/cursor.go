package ply

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

var (
	errCutOff = errors.New("the file is cut off: copy or export it again")
	errTooFew = errors.New("there are fewer values than the header declares: " +
		"correct that, or export the file again")
	errTooMany = errors.New("there are more values than the header declares: " +
		"correct that, or export the file again")
)

// cursor reads the values of records, in any encoding. Every value takes at least
// a byte, so a loop over a count from the file ends with the file.
type cursor interface {
	next(t scalar) (float64, error)
	skip(t scalar, count int) error
	endRecord() error
	offset() int
}

func (f *file) cursorAt(offset int) cursor {
	if f.encoding == ascii {
		return &textCursor{text.NewScanner(f.data, offset), f.wrapped}
	}
	return &binaryCursor{f.data, offset, f.encoding}
}

// listLength reads the number of values in a list.
func listLength(c cursor, p *property) (int, error) {
	value, err := c.next(p.length)
	if err != nil {
		return 0, err
	}
	if !(value >= 0 && value < 1<<31) || float64(int(value)) != value {
		return 0, fmt.Errorf("a list cannot have %v values: "+
			"check the header's counts and types, or export the file again", value)
	}
	return int(value), nil
}

func skipProperties(c cursor, properties []property) error {
	for i := range properties {
		p := &properties[i]
		count := 1
		if p.isList() {
			length, err := listLength(c, p)
			if err != nil {
				return err
			}
			count = length
		}
		if err := c.skip(p.value, count); err != nil {
			return err
		}
	}
	return nil
}

type binaryCursor struct {
	data  []byte
	pos   int
	order encoding
}

func (c *binaryCursor) next(t scalar) (float64, error) {
	rest := c.data[c.pos:]
	if len(rest) < t.size {
		return 0, errCutOff
	}
	c.pos += t.size
	return t.decode(rest, c.order), nil
}

func (c *binaryCursor) skip(t scalar, count int) error {
	if int64(count)*int64(t.size) > int64(len(c.data)-c.pos) {
		return errCutOff
	}
	c.pos += count * t.size
	return nil
}

func (c *binaryCursor) endRecord() error { return nil }
func (c *binaryCursor) offset() int      { return c.pos }

type textCursor struct {
	fields  text.Scanner
	wrapped bool // a record may go on over a line break
}

func (c *textCursor) next(scalar) (float64, error) {
	if c.wrapped {
		c.fields.SkipSpace()
	}
	value, err := c.fields.Float()
	if err != nil && errors.Is(err, text.ErrMissing) {
		return 0, c.missing()
	}
	return value, err
}

func (c *textCursor) skip(_ scalar, count int) error {
	for range count {
		if c.wrapped {
			c.fields.SkipSpace()
		}
		if len(c.fields.Field()) == 0 {
			return c.missing()
		}
	}
	return nil
}

// missing returns the error for a value that is not where it is due.
func (c *textCursor) missing() error {
	ahead := c.fields
	if !ahead.SkipSpace() {
		return errCutOff
	}
	return errTooFew
}

func (c *textCursor) endRecord() error {
	if !c.wrapped && c.fields.Peek() != '\n' {
		return errTooMany
	}
	c.fields.SkipSpace()
	return nil
}

func (c *textCursor) offset() int { return c.fields.Offset() }
