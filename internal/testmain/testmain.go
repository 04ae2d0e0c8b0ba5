// Package testmain sets tests up: with one engine for a package, because pipelines are
// slow to compile, and with the corpus.
package testmain

import (
	"fmt"
	"io"
	"os"
	"testing"
)

// Run runs the tests of m, closes engine, and exits. If openErr, the error from opening
// engine, is not nil, it prints that and fails without running them.
func Run(m *testing.M, engine io.Closer, openErr error) {
	exitOnError(openErr)
	status := m.Run()
	exitOnError(engine.Close()) // the validation layer reports what has leaked
	os.Exit(status)
}

func exitOnError(err error) {
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}
