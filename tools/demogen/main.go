// Demogen writes the demo scene: a potter's yard with a kiln that is being fired. With
// -town it writes a town of so many props instead, for 'voxkiln bench --edit'.
//
//	demogen FILE.glb
//	demogen -town PROPS FILE.glb
//
// Every number is rounded to a coarse lattice on its way out, and all noise comes from
// integers, so that the bytes do not depend on the processor.
package main

import (
	"flag"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("demogen: ")
	props := flag.Int("town", 0, "write a town of so many `PROPS`; 0 means the demo scene")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: demogen [-town PROPS] FILE.glb")
	}
	data, err := generate(*props)
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(flag.Arg(0), data, 0o644); err != nil {
		log.Fatal(err)
	}
}

// generate returns a town of so many props, or for 0 the demo scene.
func generate(props int) ([]byte, error) {
	if props == 0 {
		return encode(yard())
	}
	return encodeTown(props)
}
