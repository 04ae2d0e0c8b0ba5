package cli

import "strings"

// advice is a phrase that ends one of the library's messages.
type advice struct {
	library string // names an option, for a Go programmer
	command string // names the flag that sets it
}

// flagAdvice has every phrase in which the library names an option that a flag sets.
var flagAdvice = []advice{
	{"use Options.Fill = Robust", "use --fill robust"},
	{"add one with Options.Lights", "add one with --light"},
	{"try another with Config.Device", "try another with --device"},
	{"move it there, or set LoadOptions.AllowOutside", "move it there, or pass --allow-outside"},
	{"merge only the files that were saved with SaveOptions.Shard", "merge only the files that --shard wrote"},
	{
		"if you trust the file, raise the limit with LoadOptions.MaxUnpacked",
		"if you trust the file, raise the limit with --max-unpacked (LoadOptions.MaxUnpacked)",
	},
}

// NameFlags returns message with the library's advice reworded to name flags.
//
// The library writes "cause: advice". Only a whole phrase in that place is reworded, so
// a file or a mesh whose name looks like an option keeps its name.
func NameFlags(message string) string {
	for _, a := range flagAdvice {
		message = a.reword(message)
	}
	return message
}

// NameFlagsInAll returns [NameFlags] of each of messages. The result is never nil, so
// that in JSON it is a list.
func NameFlagsInAll(messages []string) []string {
	reworded := make([]string, len(messages))
	for i, message := range messages {
		reworded[i] = NameFlags(message)
	}
	return reworded
}

func (a advice) reword(message string) string {
	before, after, found := strings.Cut(message, ": "+a.library)
	if !found {
		return message
	}
	phrase := a.library
	if endsMessage(after) {
		phrase = a.command
	}
	return before + ": " + phrase + a.reword(after)
}

// endsMessage reports whether a message ends where rest begins: rest is empty, or is a
// further message or a pointer to the help.
func endsMessage(rest string) bool {
	for _, separator := range []string{"; ", "\n", " (see '"} {
		if strings.HasPrefix(rest, separator) {
			return true
		}
	}
	return rest == ""
}
