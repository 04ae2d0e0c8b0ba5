package record

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Flags returns a line for command, for each of its flags, and for each word that a flag
// offers as a completion. The lines of its subcommands follow.
func Flags(command *cobra.Command) []string {
	lines := []string{command.CommandPath()}
	command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		lines = append(lines, flagLines(command, flag)...)
	})
	for _, child := range command.Commands() {
		lines = append(lines, Flags(child)...)
	}
	return lines
}

func flagLines(command *cobra.Command, flag *pflag.Flag) []string {
	long := command.CommandPath() + " --" + flag.Name
	lines := []string{long}
	if flag.Shorthand != "" {
		lines = append(lines, long+" is -"+flag.Shorthand)
	}
	complete, found := command.GetFlagCompletionFunc(flag.Name)
	if !found {
		return lines
	}
	completions, _ := complete(command, nil, "")
	for _, completion := range completions {
		word, _, _ := strings.Cut(completion, "\t") // a description follows the tab
		lines = append(lines, long+" "+word)
	}
	return lines
}
