package compilers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"
)

// families are a GCN GPU, which has few scalar registers, and an RDNA 2 one.
var families = []string{"polaris10", "navi21"}

const tableRows = 8

func TestNoPipelineSpillsOnAMD(t *testing.T) {
	skipUnlessPlatform(t, "amd")
	for _, family := range families {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			reports := runRADV(t, family)
			var peaks []peak
			for _, p := range allPipelines() {
				peaks = append(peaks, checkSpills(t, p, reports))
			}
			t.Logf("%d variants of %d pipelines. Those with the most registers:\n%s",
				len(reports), len(peaks), tableOf(peaks))
		})
	}
}

// peak holds a pipeline's worst figures, over all its variants and stages.
type peak struct {
	name     string
	variants int
	vgprs    int
	sgprs    int
	waves    int
}

// checkSpills fails t for each variant of p that spills, uses scratch memory or has no report.
func checkSpills(t *testing.T, p pipeline, reports map[string]string) peak {
	variants, err := p.variants()
	must(t, err)
	worst := peak{name: p.name(), variants: len(variants)}
	for _, variant := range variants {
		label := labelOf(p, variant)
		stages, err := parseReport(p, reports[label])
		if err != nil {
			t.Errorf("%s: %v", label, err)
			continue
		}
		for _, s := range stages {
			if s.spilledSGPRs > 0 || s.spilledVGPRs > 0 || s.scratchBytes > 0 {
				t.Errorf("%s: the %s spills %d SGPRs and %d VGPRs, and uses %d bytes of scratch memory",
					label, s.stage, s.spilledSGPRs, s.spilledVGPRs, s.scratchBytes)
			}
			worst.include(s)
		}
	}
	return worst
}

func (p *peak) include(s statistics) {
	p.vgprs = max(p.vgprs, s.vgprs)
	p.sgprs = max(p.sgprs, s.sgprs)
	if p.waves == 0 || s.waves < p.waves {
		p.waves = s.waves
	}
}

// tableOf sorts peaks by their vector registers, and returns a table of the first few.
func tableOf(peaks []peak) string {
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(b.vgprs, a.vgprs) })
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "VGPRs\tSGPRs\twaves\tvariants\tpipeline")
	for _, p := range peaks[:min(tableRows, len(peaks))] {
		fmt.Fprintf(table, "%d\t%d\t%d\t%d\t%s\n", p.vgprs, p.sgprs, p.waves, p.variants, p.name)
	}
	table.Flush()
	return text.String()
}
