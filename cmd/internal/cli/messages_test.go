package cli

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// libraryStrings returns the string literals in the library's source, by position.
// Literals that are joined with + count as one.
func libraryStrings(t *testing.T) map[string]string {
	texts := map[string]string{}
	files := token.NewFileSet()
	visit := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		ast.Inspect(file, func(node ast.Node) bool {
			text, isText := textOf(node)
			if isText {
				texts[files.Position(node.Pos()).String()] = text
			}
			return !isText
		})
		return nil
	}
	for _, folder := range []string{"../../../engine", "../../../vk"} {
		if err := filepath.WalkDir(folder, visit); err != nil {
			t.Fatal(err)
		}
	}
	if len(texts) == 0 {
		t.Fatal("the library has no strings")
	}
	return texts
}

func textOf(node ast.Node) (text string, isText bool) {
	switch node := node.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(node.Value)
		return text, node.Kind == token.STRING && err == nil
	case *ast.BinaryExpr:
		left, isLeftText := textOf(node.X)
		right, isRightText := textOf(node.Y)
		return left + right, node.Op == token.ADD && isLeftText && isRightText
	}
	return "", false
}

func TestTheLibraryNamesNoFlagAndNoCommand(t *testing.T) {
	flagOrCommand := regexp.MustCompile(`--[a-z]|[ '"(]-[or]\b|\bvoxkiln(-view| [a-z])`)
	for position, text := range libraryStrings(t) {
		if flagOrCommand.MatchString(text) {
			t.Errorf("%s: %q: name the option, and add the phrase to flagAdvice", position, text)
		}
	}
}

func TestTheLibraryStillGivesEachPhraseOfAdvice(t *testing.T) {
	texts := libraryStrings(t)
	for _, a := range flagAdvice {
		isReworded := false
		for _, text := range texts {
			isReworded = isReworded || a.reword(text) != text
		}
		if !isReworded {
			t.Errorf("no message of the library ends in %q", ": "+a.library)
		}
	}
}

func TestForTerminalNamesFlags(t *testing.T) {
	for message, want := range map[string]string{
		"damaged: try another with Config.Device":                            "damaged: try another with --device",
		"open: use Options.Fill = Robust; dark: add one with Options.Lights": "open: use --fill robust; dark: add one with --light",
		"dark: add one with Options.Lights (see 'voxkiln --help')":           "dark: add one with --light (see 'voxkiln --help')",
		"a: add one with Options.Lights.obj: add one with Options.Lights":    "a: add one with Options.Lights.obj: add one with --light",
	} {
		if got := ForTerminal(message); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRewordingTwiceChangesNothing(t *testing.T) {
	for _, a := range flagAdvice {
		want := "cause: " + a.command
		if got := ForTerminal(NameFlags("cause: " + a.library)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestANameThatLooksLikeAnOptionIsKept(t *testing.T) {
	for _, text := range []string{
		"Options.Lights.obj: the file is empty",
		"Config.Device",
		"add one with Options.Lights",
		"models/use Options.Fill = Robust: it is a folder",
		`the mesh "todo: add one with Options.Lights" has no triangles`,
	} {
		if got := ForTerminal(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}
