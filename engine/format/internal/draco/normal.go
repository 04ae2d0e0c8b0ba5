package draco

// maxNormalLength is about what a sum of face normals is scaled down to.
const maxNormalLength = 1 << 29

// readNormalPredictor guesses that a vertex's normal is the mean of its faces',
// weighted by area, or the reverse of that if a flag says so.
func readNormalPredictor(s *stream, method int8, o octahedron, order *traversal, shape *positions) predictor {
	if method != byGeometricNormal || order == nil || shape == nil {
		refusePrediction(s, method)
		return nil
	}
	flipped := readFlags(s)
	return func(entry int, guess []int32) bool {
		start := order.corners[entry]
		centre := shape.at(start)
		var sum vector
		for c := range order.fan(start) {
			toNext := shape.at(c.next()).minus(centre)
			toPrevious := shape.at(c.previous()).minus(centre)
			sum = sum.plus(toNext.cross(toPrevious))
		}
		if length := sum.manhattan(); length > maxNormalLength {
			sum = sum.scaled(1, length/maxNormalLength)
		}
		normal := o.project(sum)
		if flipped.next() {
			normal = vector{}.minus(normal)
		}
		o.store(o.flatten(normal), guess)
		return true
	}
}
