// Package cli holds the flags and the output that the commands share.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
)

// The exit statuses.
const (
	success    = 0
	failure    = 1
	wrongUsage = 2
)

// version is set by the release script.
var version string

// Version returns the version of the running program.
func Version() string {
	info, hasInfo := debug.ReadBuildInfo()
	if version == "" && hasInfo {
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

// Reported is a failure of a command that has printed its result all the same. With
// --json, [Run] prints no second object for it.
type Reported struct{ Err error }

func (e Reported) Error() string { return e.Err.Error() }

// Run executes root with args, reports an error in one line, and returns the exit status.
func Run(root *cobra.Command, args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once

	// An error before a command starts is cobra's, and is about the command line.
	started := false
	root.PersistentPreRunE = func(c *cobra.Command, _ []string) error {
		started = true
		return Usage(checkFlags(c))
	}
	if runtime.GOOS == "windows" {
		acceptWildcards(root)
	}
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.Version = Version()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return success
	}

	status := failure
	switch {
	case !started || errors.As(err, &UsageError{}) || errors.Is(err, engine.ErrOptions):
		status = wrongUsage
		err = fmt.Errorf("%w (see '%s --help')", err, command.CommandPath())
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	fmt.Fprintf(root.ErrOrStderr(), "%s: %s\n", root.Name(), ForTerminal(err.Error()))
	if slices.Contains(args, "--json") && !errors.As(err, &Reported{}) {
		object := map[string]string{"error": NameFlags(err.Error())}
		_ = PrintJSON(root.OutOrStdout(), object) // the status says it too
	}
	return status
}

// checkFlags makes the checks that cobra would make only after the command has started.
func checkFlags(c *cobra.Command) error {
	if err := c.ValidateRequiredFlags(); err != nil {
		return err
	}
	return c.ValidateFlagGroups()
}
