// Package pose moves the vertices of instances onto the lattice, where all later passes find
// them. The lattice has 256 integer steps in a voxel, and its origin is the grid's.
//
// It takes a scene's meshes and instances, and a grid. The first steps run on the host, and
// package prepare calls them:
//
//  1. [Prepare] drops a mesh's useless triangles, sorts the others in space and measures them.
//  2. [NewInstance] pairs an instance with its prepared mesh.
//  3. [Place] extends the instance's transform to the lattice.
//  4. [Placed.FitGuardBand] clips the rare instance that reaches too far for the shaders' integers.
//
// The last steps run on the device, and package frame records them:
//
//  5. [Pass.Upload] sends the meshes and the tables of instances.
//  6. [Pass.Record] morphs and skins each vertex, and snaps it to the lattice.
//
// It gives the buffers of snapped vertices and of triangles that package surface reads, and a
// [Workload], from which passes size their lists and package tiler sizes its tiles.
package pose
