// Package cli holds the flags and the output that the commands share.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
)

// The exit statuses.
const (
	failure    = 1
	wrongUsage = 2
)

// version is set by the release script.
var version string

// Version returns the version of the running program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// UsageError is a mistake in the command line.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

// Usage marks err, unless it is nil, as a mistake in the command line.
func Usage(err error) error {
	if err == nil {
		return nil
	}
	return UsageError{err}
}

// Run executes a command, reports its error in one line, and returns the exit status.
func Run(root *cobra.Command, args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once

	// Whatever fails before a command starts is cobra's verdict on its words.
	started := false
	root.PersistentPreRunE = func(c *cobra.Command, _ []string) error {
		started = true
		return Usage(cmp.Or(c.ValidateRequiredFlags(), c.ValidateFlagGroups()))
	}
	root.SilenceErrors, root.SilenceUsage, root.Version = true, true, Version()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	status := failure
	if !started || errors.As(err, &UsageError{}) || errors.Is(err, engine.ErrOptions) {
		status, err = wrongUsage, fmt.Errorf("%w (see '%s --help')", err, command.CommandPath())
	} else if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintf(root.ErrOrStderr(), "%s: %s\n", root.Name(), Plain(err.Error()))
	if slices.Contains(args, "--json") && !errors.As(err, &Reported{}) {
		_ = PrintJSON(root.OutOrStdout(), map[string]string{"error": err.Error()}) // the status says it too
	}
	return status
}

// Reported is a failure of a command that has printed its result all the same.
type Reported struct{ Err error }

func (e Reported) Error() string { return e.Err.Error() }
