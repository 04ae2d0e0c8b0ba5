// Package limit holds the error that engine and format share, as neither imports the other.
package limit

import "errors"

// ErrTooLarge means that work or its result cannot fit where it has to go.
var ErrTooLarge = errors.New("the job is too large")
