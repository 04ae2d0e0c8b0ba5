package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// asCommand makes the test program act as voxkiln.
const asCommand = "VOXKILN_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// desk is a folder in which commands run.
type desk struct {
	*testing.T
	folder string
}

func newDesk(t *testing.T) desk { return desk{t, t.TempDir()} }

func (d desk) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d desk) path(name string) string { return filepath.Join(d.folder, name) }

func (d desk) write(name, text string) {
	d.check(os.MkdirAll(filepath.Dir(d.path(name)), 0o777))
	d.check(os.WriteFile(d.path(name), []byte(text), 0o666))
}

func (d desk) read(name string) string {
	d.Helper()
	data, err := os.ReadFile(d.path(name))
	d.check(err)
	return string(data)
}

func (d desk) writeOBJ(name string, m *scene.Mesh) {
	var text strings.Builder
	for _, p := range m.Positions {
		fmt.Fprintln(&text, "v", p[0], p[1], p[2])
	}
	for _, t := range m.Triangles {
		fmt.Fprintln(&text, "f", t[0]+1, t[1]+1, t[2]+1)
	}
	d.write(name, text.String())
}

// command takes the words of a line, and then words that may have spaces.
func (d desk) command(line string, more ...string) *exec.Cmd {
	program, err := os.Executable()
	d.check(err)
	c := exec.CommandContext(d.Context(), program, append(strings.Fields(line), more...)...)
	c.Dir, c.Env = d.folder, append(os.Environ(), asCommand+"=1")
	return c
}

func (d desk) run(line string, more ...string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	c := d.command(line, more...)
	c.Stdout, c.Stderr = &out, &errs
	_ = c.Run()                                                // the status tells
	if strings.Contains(errs.String(), "WARNING: DATA RACE") { // a failing command's status would hide it
		d.Errorf("%s: %s", line, &errs)
	}
	return out.String(), errs.String(), c.ProcessState.ExitCode()
}

// answer runs a command that must succeed, and returns its JSON.
func answer[T result](d desk, line string, more ...string) (result T) {
	d.Helper()
	stdout, stderr, status := d.run(line, append(more, "--json")...)
	if err := json.Unmarshal([]byte(stdout), &result); status != 0 || err != nil || strings.Contains(stderr, "\r") {
		d.Fatalf("%s %s: status %d, %v\n%s%s", line, more, status, err, stdout, stderr)
	}
	return result
}

// refuses wants a status, and one line that has a part.
func (d desk) refuses(line string, status int, part string) {
	d.Helper()
	stdout, stderr, got := d.run(line)
	if got != status || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, part) {
		d.Errorf("%s: got status %d and %q, want %d and %q", line, got, stdout+stderr, status, part)
	}
}
