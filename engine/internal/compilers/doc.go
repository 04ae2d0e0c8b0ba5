// Package compilers has only tests. They put the shaders through the compilers of GPUs that
// are not at hand: AMD's, and the translator that MoltenVK uses for Metal.
//
// The scripts amd and metal in build/platforms run those two checks. The ordinary suite skips
// them, and tests only that they would cover every shader and every variant.
package compilers
