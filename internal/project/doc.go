// Package project tests the repository as a whole: its imports, its public API, and
// what its README tells a new user to do.
package project
