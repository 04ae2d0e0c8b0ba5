package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// acceptWildcards makes c and the commands below it expand * and ? in their files' names,
// which Windows's shells leave to the program. The values of flags stay as they are.
func acceptWildcards(c *cobra.Command) {
	for _, child := range c.Commands() {
		acceptWildcards(child)
	}
	run := c.RunE
	if run == nil {
		return
	}
	c.RunE = func(c *cobra.Command, patterns []string) error {
		var paths []string
		for _, pattern := range patterns {
			matches, err := expandWildcards(pattern)
			if err != nil {
				return err
			}
			paths = append(paths, matches...)
		}
		if err := c.ValidateArgs(paths); err != nil {
			return Usage(err)
		}
		return run(c, paths)
	}
}

// expandWildcards returns the files that pattern names, in the order of their names. As in
// Windows's own commands, only the last name has wildcards, and the letter case is ignored.
func expandWildcards(pattern string) ([]string, error) {
	folder, name := filepath.Split(pattern)
	if !strings.ContainsAny(name, "*?") {
		return []string{pattern}, nil
	}
	entries, err := os.ReadDir(filepath.Clean(folder))
	if err != nil {
		return nil, err
	}
	name = strings.ReplaceAll(strings.ToLower(name), "[", "[[]") // a bracket is no wildcard here
	var paths []string
	for _, entry := range entries {
		matches, _ := filepath.Match(name, strings.ToLower(entry.Name())) // without brackets, any pattern is valid
		if matches {
			paths = append(paths, folder+entry.Name())
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	return paths, nil
}
