package compilers

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

// RADV, Mesa's driver for AMD, can compile for a family of GPUs without having one. It prints
// its statistics to the standard error of the process. So the test binary runs itself again,
// and that child only compiles.
const (
	childVariable = "VOXKILN_RADV_FAMILY" // makes the process such a child
	labelPrefix   = "compiling "          // starts the line that the child prints before each pipeline
)

func labelOf(p pipeline, variant pass.Variant) string {
	return fmt.Sprintf("%s %+v", p.name(), variant)
}

// compileAll is the child's work: it compiles every variant of every pipeline.
func compileAll(family string) (err error) {
	device, err := vk.Open(vk.Config{Device: "RADV " + family})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, device.Close()) }()
	pipelines := pass.NewPipelines(device)
	if pipelines.OnCPU() {
		return fmt.Errorf("%s would not get the constants of a GPU", device.Info().Name)
	}
	for _, p := range allPipelines() {
		variants, err := p.variants()
		if err != nil {
			return err
		}
		for _, variant := range variants {
			fmt.Fprintln(os.Stderr, labelPrefix+labelOf(p, variant))
			compiled, err := p.compile(device, pipelines.Constants(variant))
			if err != nil {
				return err
			}
			compiled.Release()
		}
	}
	return nil
}

// runRADV returns what RADV prints about each pipeline that it compiles for family, by label.
func runRADV(t *testing.T, family string) map[string]string {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	child := exec.CommandContext(t.Context(), self)
	child.Env = append(os.Environ(),
		childVariable+"="+family,
		"RADV_FORCE_FAMILY="+family,
		"RADV_DEBUG=shaderstats,nocache", // a pipeline from the cache has no statistics
		"VOXKILN_VK_MODE=",
	)
	output, err := child.CombinedOutput()
	sections := strings.Split("\n"+string(output), "\n"+labelPrefix)
	if err != nil {
		t.Fatalf("compiling for %s: %v\n%s", family, err, sections[len(sections)-1])
	}
	reports := map[string]string{}
	for _, section := range sections[1:] {
		label, report, _ := strings.Cut(section, "\n")
		reports[label] = report
	}
	return reports
}

// statistics describe the machine code of one hardware stage.
type statistics struct {
	stage        string // in RADV's words, such as "Pixel Shader"
	sgprs        int    // scalar registers
	vgprs        int    // vector registers
	spilledSGPRs int
	spilledVGPRs int
	scratchBytes int
	waves        int // how many fit on a SIMD at once
}

// statisticsBlock matches a stage's name, and the lines of its figures.
var statisticsBlock = regexp.MustCompile(`(?m)^(.+):\n\*\*\* SHADER STATS \*\*\*\n((?:.+: .+\n)+)`)

// parseReport returns the statistics in RADV's report about p. Any that are missing are an error.
func parseReport(p pipeline, report string) ([]statistics, error) {
	var all []statistics
	for _, block := range statisticsBlock.FindAllStringSubmatch(report, -1) {
		s, err := parseStatistics(block[1], block[2])
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	// The hardware may run a vertex shader as a part of the geometry shader.
	least := len(p.stages())
	if p.geometry != "" {
		least--
	}
	if len(all) < least {
		return nil, fmt.Errorf("RADV printed statistics for %d stages, want at least %d", len(all), least)
	}
	return all, nil
}

func parseStatistics(stage, lines string) (statistics, error) {
	printed := map[string]string{}
	for line := range strings.Lines(lines) {
		name, value, _ := strings.Cut(line, ": ")
		printed[name] = strings.TrimSpace(value)
	}
	s := statistics{stage: stage}
	for name, figure := range map[string]*int{
		"SGPRs":              &s.sgprs,
		"VGPRs":              &s.vgprs,
		"Spilled SGPRs":      &s.spilledSGPRs,
		"Spilled VGPRs":      &s.spilledVGPRs,
		"Scratch size":       &s.scratchBytes,
		"Subgroups per SIMD": &s.waves,
	} {
		value, err := strconv.Atoi(printed[name])
		if err != nil {
			return statistics{}, fmt.Errorf("RADV printed no number for %q of the %s", name, stage)
		}
		*figure = value
	}
	return s, nil
}

const sampleReport = `
Compute Shader:
*** SHADER STATS ***
SGPRs: 112
VGPRs: 120
Spilled SGPRs: 16
Spilled VGPRs: 3
Code size: 18880
Scratch size: 1024
Subgroups per SIMD: 2
Pre-Sched SGPRs: 102
********************
`

func TestAReportGivesItsFigures(t *testing.T) {
	got, err := parseReport(allPipelines()[0], sampleReport)
	must(t, err)
	want := statistics{
		stage: "Compute Shader", sgprs: 112, vgprs: 120, spilledSGPRs: 16, spilledVGPRs: 3, scratchBytes: 1024, waves: 2,
	}
	if len(got) != 1 || got[0] != want {
		t.Errorf("the statistics are %+v, want %+v", got, want)
	}
}

func TestMissingStatisticsAreAnError(t *testing.T) {
	compute := allPipelines()[0]
	_, err := parseReport(compute, "")
	wantError(t, "no report", err, "for 0 stages")
	_, err = parseReport(graphicsPipelines[0], sampleReport)
	wantError(t, "one stage of two", err, "for 1 stages")
	_, err = parseReport(compute, strings.Replace(sampleReport, "Scratch size", "Scratch", 1))
	wantError(t, "a renamed figure", err, "Scratch size")
}
