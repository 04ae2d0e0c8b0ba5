package main

import (
	"slices"
	"testing"
)

func TestOutputNamesOfWindowsPaths(t *testing.T) {
	for name, c := range map[string]struct{ models, want []string }{
		"on two drives":      {[]string{`C:\m\a.obj`, `D:\m\a.obj`}, []string{"C/m/a", "D/m/a"}},
		"on a share":         {[]string{`\\server\art\a.obj`, `\\server\art\sub\b.obj`}, []string{"a", "sub/b"}},
		"on drive and share": {[]string{`C:\a.obj`, `\\server\art\b.obj`}, []string{"C/a", "server/art/b"}},
		"in two cases":       {[]string{`C:\Models\a.obj`, `c:/models/b.obj`}, []string{"a", "b"}},
		"in the long form":   {[]string{`C:\m\a.obj`, `\\?\C:\m\b.obj`}, []string{"a", "b"}},
	} {
		if got := outputNames(c.models); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAListedWindowsPathFromTheRootIgnoresTheListsFolder(t *testing.T) {
	d := newDesk(t)
	d.write(`models\a.obj`, "")
	if got := resolveListed(d.path("list.txt"), `\models\a.obj`); got != `\models\a.obj` {
		t.Errorf("got %q", got)
	}
}

func TestAnOldWindowsReportWithBackslashesStillCounts(t *testing.T) {
	d := newDesk(t)
	d.write("report.jsonl", `{"output": "deep\\c.npz", "status": "done"}`+"\n")
	report, err := openBatchReport(d.folder, 0, 1)
	d.check(err)
	defer report.close()
	if report.last["deep/c.npz"].Status != statusDone {
		t.Errorf("the report holds %+v", report.last)
	}
}
