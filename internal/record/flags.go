package record

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Flags returns a line for each command, each flag, and each word that a flag offers.
func Flags(c *cobra.Command) []string {
	lines := []string{c.CommandPath()}
	c.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		long := c.CommandPath() + " --" + flag.Name
		if lines = append(lines, long); flag.Shorthand != "" {
			lines = append(lines, long+" is -"+flag.Shorthand)
		}
		if complete, found := c.GetFlagCompletionFunc(flag.Name); found {
			words, _ := complete(c, nil, "")
			for _, word := range words {
				word, _, _ = strings.Cut(word, "\t")
				lines = append(lines, long+" "+word)
			}
		}
	})
	for _, child := range c.Commands() {
		lines = append(lines, Flags(child)...)
	}
	return lines
}
