package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/cmd/internal/selftest"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/vk"
)

func newSelftest() *cobra.Command {
	var flags cli.JobFlags
	c := &cobra.Command{
		Use:   "selftest",
		Short: "Check this machine's device against the CPU reference, and print a report to share",
		Example: `  voxkiln selftest
  voxkiln selftest --device nvidia --json`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error { return runSelftest(c, &flags) },
	}
	flags.AddDeviceFlags(c)
	return c
}

// The results of a check.
const (
	checkPassed  = "passed"
	checkFailed  = "failed"
	checkSkipped = "skipped"
)

type selftestResult struct {
	Version     string      `json:"version"`
	System      string      `json:"system"`
	Device      string      `json:"device"`
	Kind        vk.Kind     `json:"kind"`
	Driver      string      `json:"driver"`
	Vulkan      string      `json:"vulkan"`
	MemoryBytes int64       `json:"memory_bytes"`
	Checks      []checkJSON `json:"checks"`
	Passed      int         `json:"passed"`
	Failed      int         `json:"failed"`
	Skipped     int         `json:"skipped"`
	Seconds     float64     `json:"seconds"`
}

type checkJSON struct {
	Name    string  `json:"name"`
	Result  string  `json:"result"`
	Voxels  int64   `json:"voxels,omitempty"`
	FrameMS float64 `json:"frame_ms,omitempty"`
	Reason  string  `json:"reason,omitempty"`
}

func runSelftest(c *cobra.Command, flags *cli.JobFlags) error {
	// Text goes out line by line, so that it shows how far a driver got before it crashed.
	text := c.OutOrStdout()
	wantsJSON, _ := c.Flags().GetBool("json") // the root has this flag
	if wantsJSON {
		text = io.Discard
	}
	eng, err := flags.OpenEngine()
	if err != nil {
		return err
	}
	result, err := runChecks(c.Context(), eng, text)
	if err != nil {
		_ = eng.Close() // the first error says more
		return err
	}
	if wantsJSON {
		err = cli.PrintJSON(c.OutOrStdout(), result)
	}
	closeErr := eng.Close()
	switch {
	case err != nil:
		return err
	case result.Failed > 0:
		return cli.Reported{Err: fmt.Errorf("%d of %d checks failed on %s", result.Failed, len(result.Checks), result.Device)}
	case closeErr != nil:
		return cli.Reported{Err: closeErr}
	}
	return nil
}

// runChecks runs every check, and describes each to text. A check that fails is no error.
func runChecks(ctx context.Context, eng *engine.Engine, text io.Writer) (selftestResult, error) {
	start := time.Now()
	result := describeMachine(eng.Info())
	if err := result.machineTable().Print(text); err != nil {
		return selftestResult{}, err
	}
	fmt.Fprintln(text)
	for _, check := range selftest.Checks() {
		fmt.Fprintf(text, "%-26s", check.Name)
		outcome := runCheck(ctx, eng, check)
		if err := ctx.Err(); err != nil {
			fmt.Fprintln(text)
			return selftestResult{}, err
		}
		fmt.Fprintln(text, outcome)
		result.add(outcome)
	}
	result.Seconds = time.Since(start).Seconds()
	_, err := fmt.Fprintf(text, "\n%d passed, %d failed and %d skipped, in %.0f s\n",
		result.Passed, result.Failed, result.Skipped, result.Seconds)
	return result, err
}

func runCheck(ctx context.Context, eng *engine.Engine, check selftest.Check) checkJSON {
	if lack := check.Lack(eng.Info()); lack != "" {
		return checkJSON{Name: check.Name, Result: checkSkipped, Reason: lack}
	}
	figures, err := check.Run(ctx, eng)
	if err != nil {
		return checkJSON{Name: check.Name, Result: checkFailed, Reason: cli.NameFlags(err.Error())}
	}
	frameMS := float64(figures.Frame) / float64(time.Millisecond)
	return checkJSON{Name: check.Name, Result: checkPassed, Voxels: figures.Voxels, FrameMS: frameMS}
}

// String returns what follows the check's name on its line.
func (c checkJSON) String() string {
	if c.Result != checkPassed {
		return c.Result + ": " + cli.ForTerminal(c.Reason)
	}
	line := fmt.Sprintf("%s %11s voxels", c.Result, cli.Count(c.Voxels))
	if c.FrameMS > 0 {
		line += fmt.Sprintf(" %9.2f ms a frame", c.FrameMS)
	}
	return line
}

func describeMachine(device vk.Info) selftestResult {
	return selftestResult{
		Version:     cli.Version(),
		System:      runtime.GOOS + "/" + runtime.GOARCH,
		Device:      device.Name,
		Kind:        device.Kind,
		Driver:      device.Driver,
		Vulkan:      device.Version,
		MemoryBytes: device.MemoryBytes,
	}
}

func (r *selftestResult) machineTable() cli.Table {
	return cli.Table{
		{"voxkiln", fmt.Sprintf("%s, on %s", r.Version, r.System)},
		{"device", fmt.Sprintf("%s (%s, %s)", r.Device, r.Kind, cli.Bytes(r.MemoryBytes))},
		{"driver", fmt.Sprintf("%s, with Vulkan %s", r.Driver, r.Vulkan)},
	}
}

func (r *selftestResult) add(check checkJSON) {
	r.Checks = append(r.Checks, check)
	switch check.Result {
	case checkPassed:
		r.Passed++
	case checkFailed:
		r.Failed++
	case checkSkipped:
		r.Skipped++
	}
}
