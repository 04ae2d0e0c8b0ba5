// Package testmain sets tests up: with one engine for a package, because pipelines are
// slow to compile, and with the corpus.
package testmain

import (
	"fmt"
	"io"
	"os"
	"testing"
)

// Run runs the tests unless opening the engine has failed, closes it, and exits.
func Run(m *testing.M, engine io.Closer, err error) {
	status := 1
	if err == nil {
		status = m.Run()
		err = engine.Close() // the layer reports what has leaked
	}
	if err != nil {
		fmt.Println(err)
		status = 1
	}
	os.Exit(status)
}
