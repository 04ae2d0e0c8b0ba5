// Demogen writes the demo scene: a potter's yard with a kiln that is being fired.
//
//	demogen FILE.glb
//
// Every number is rounded to a coarse lattice on its way out, and all noise comes from
// integers, so that the bytes do not depend on the processor.
package main

import (
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("demogen: ")
	if len(os.Args) != 2 {
		log.Fatal("usage: demogen FILE.glb")
	}
	data, err := encode(yard())
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(os.Args[1], data, 0o644); err != nil {
		log.Fatal(err)
	}
}
