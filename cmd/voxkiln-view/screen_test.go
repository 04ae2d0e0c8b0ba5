//go:build cgo && linux

package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/internal/fault"
)

// asCommand makes the test program act as voxkiln-view.
const asCommand = "VOXKILN_TEST_AS_COMMAND"

// patience is long, since a busy machine may take that to compile the pipelines.
const patience = 2 * time.Minute

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		fault.Inject(outOfDateAtTimes())
		main()
	}
	os.Exit(m.Run())
}

// outOfDateAtTimes does what a real window system may do to a swapchain at any time.
func outOfDateAtTimes() fault.Hook {
	const outOfDate = -1000001004 // VK_ERROR_OUT_OF_DATE_KHR
	var calls atomic.Int32
	return func(command string) int32 {
		if command == "vkAcquireNextImageKHR" && calls.Add(1)%5 == 0 {
			return outOfDate
		}
		return 0
	}
}

// screen is an X server of the test's own, and a viewer on it.
type screen struct {
	*testing.T
	folder, display, window string
	program                 []string // what starts the viewer, if not this test program

	viewer         *exec.Cmd
	ended          chan struct{}
	stdout, stderr bytes.Buffer
}

func (s *screen) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func newScreen(t *testing.T) *screen {
	s := &screen{T: t, folder: t.TempDir()}
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "800x600x24", "-fbdir", s.folder)
	announces, err := server.StdoutPipe()
	s.check(err)
	s.check(server.Start())
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM) // so that it removes its socket
		_ = server.Wait()
	})
	number, err := bufio.NewReader(announces).ReadString('\n')
	s.check(err)
	s.display = ":" + strings.TrimSpace(number)
	return s
}

func (s *screen) start(line string) {
	if s.program == nil {
		self, err := os.Executable()
		s.check(err)
		s.program = []string{self}
	}
	words := slices.Concat(s.program, strings.Fields(line))
	s.viewer = exec.CommandContext(s.Context(), words[0], words[1:]...)
	s.ended = make(chan struct{})
	s.viewer.Dir, s.viewer.Env = s.folder, append(os.Environ(), asCommand+"=1", "DISPLAY="+s.display)
	s.viewer.Stdout, s.viewer.Stderr = &s.stdout, &s.stderr
	s.check(s.viewer.Start())
	go func() {
		_ = s.viewer.Wait() // the status tells
		close(s.ended)
	}()
	s.Cleanup(func() { <-s.ended })
}

// open starts the viewer, and puts its window into the corner of the screen.
func (s *screen) open(line string) {
	s.start(line)
	s.until("the window opens", func() bool {
		s.window, _ = s.try("search --onlyvisible --name " + programName)
		return s.window != ""
	})
	s.do("windowmove %[1]s 0 0 windowfocus %[1]s", s.window)
}

func (s *screen) status() int {
	select {
	case <-s.ended:
	case <-time.After(patience):
		s.Fatal("the viewer does not end")
	}
	return s.viewer.ProcessState.ExitCode()
}

func (s *screen) try(line string) (string, error) {
	c := exec.Command("xdotool", strings.Fields(line)...)
	c.Env = append(os.Environ(), "DISPLAY="+s.display)
	out, err := c.Output()
	return strings.TrimSpace(string(out)), err
}

// do runs xdotool.
func (s *screen) do(format string, values ...any) {
	s.Helper()
	_, err := s.try(fmt.Sprintf(format, values...))
	s.check(err)
}

func (s *screen) until(what string, happens func() bool) {
	s.Helper()
	for start := time.Now(); !happens(); {
		select {
		case <-s.ended:
			s.Fatalf("the viewer has ended before %s: %s", what, &s.stderr)
		case <-time.After(40 * time.Millisecond):
		}
		if time.Since(start) > patience {
			s.Fatalf("it never happens that %s; the screen is in %s", what, s.keep())
		}
	}
}

func (s *screen) keep() string {
	file, err := os.CreateTemp("", "voxkiln-screen-*.png")
	s.check(err)
	defer file.Close()
	s.check(png.Encode(file, s.shot()))
	return file.Name()
}

// shot reads the server's memory, which it keeps as a file in the XWD format.
func (s *screen) shot() *image.RGBA {
	data, err := os.ReadFile(filepath.Join(s.folder, "Xvfb_screen0"))
	s.check(err)
	field := func(index int) int { return int(binary.BigEndian.Uint32(data[4*index:])) }
	picture, pixels, stride := image.NewRGBA(image.Rect(0, 0, field(4), field(5))), data[field(0)+12*field(19):], field(12)
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			p := pixels[y*stride+4*x:]
			picture.SetRGBA(x, y, color.RGBA{p[2], p[1], p[0], 255})
		}
	}
	return picture
}

// ticks returns the processor time that the viewer has used.
func (s *screen) ticks() (total int) {
	data, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.viewer.Process.Pid))
	s.check(err)
	for _, field := range strings.Fields(string(data[bytes.LastIndexByte(data, ')')+1:]))[11:13] {
		ticks, err := strconv.Atoi(field)
		s.check(err)
		total += ticks
	}
	return total
}

// rest waits until the viewer has used no processor for longer than it waits to refine.
func (s *screen) rest() {
	s.Helper()
	s.until("the viewer idles", func() bool {
		before := s.ticks()
		time.Sleep(400 * time.Millisecond)
		return s.ticks() == before
	})
}

// patch returns the bounds of the pixels that pass a test.
func patch(picture *image.RGBA, passes func(color.RGBA) bool) (bounds image.Rectangle) {
	for y := picture.Rect.Min.Y; y < picture.Rect.Max.Y; y++ {
		for x := picture.Rect.Min.X; x < picture.Rect.Max.X; x++ {
			if passes(picture.RGBAAt(x, y)) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}
