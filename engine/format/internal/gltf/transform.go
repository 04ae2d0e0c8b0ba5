package gltf

import (
	"errors"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

var identityTRS = scene.TRS{Rotation: geom.Quat{0, 0, 0, 1}, Scale: geom.Vec3{1, 1, 1}}

// maxLastRowError is how far the last row of a matrix may be from 0, 0, 0, 1.
// Exporters that invert matrices in float32 leave noise there.
const maxLastRowError = 1e-4

// setTransform gives result the matrix of n. If that is absent or the identity, it
// gives result the translation, rotation and scale of n, which can be animated.
func (n *node) setTransform(result *scene.Node) error {
	matrix := geom.Identity()
	if err := fill(matrix[:], n.Matrix, "matrix"); err != nil {
		return err
	}
	trs := identityTRS
	if err := fill(trs.Translation[:], n.Translation, "translation"); err != nil {
		return err
	}
	if err := fill(trs.Rotation[:], n.Rotation, "rotation"); err != nil {
		return err
	}
	if err := fill(trs.Scale[:], n.Scale, "scale"); err != nil {
		return err
	}
	if matrix == geom.Identity() {
		result.TRS = &trs
		return nil
	}
	lastRowError := max(math.Abs(matrix[3]), math.Abs(matrix[7]), math.Abs(matrix[11]), math.Abs(matrix[15]-1))
	if lastRowError > maxLastRowError {
		return errors.New("the last row of its matrix is not 0, 0, 0, 1: write an affine matrix, column by column")
	}
	makeAffine(&matrix)
	result.Transform = matrix
	return nil
}

// makeAffine sets the last row of m to 0, 0, 0, 1.
func makeAffine(m *geom.Mat4) {
	m[3] = 0
	m[7] = 0
	m[11] = 0
	m[15] = 1
}
