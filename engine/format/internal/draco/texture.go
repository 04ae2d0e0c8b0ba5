package draco

import "math"

// readTexturePredictor guesses that a triangle has the same shape in the texture as
// in space. That leaves two places for its third corner, and a flag picks one.
func readTexturePredictor(s *stream, t tuples, order *traversal, shape *positions) predictor {
	sides := readSides(s, len(order.corners))
	return func(entry int, guess []int32) bool {
		tip := order.corners[entry]
		start := order.entryAt(tip.next())
		end := order.entryAt(tip.previous())
		if start >= entry {
			return false
		}
		from, to := t.at(start), t.at(end)
		copy(guess, from)
		if end >= entry || [2]int32(from) == [2]int32(to) {
			return true
		}
		origin := shape.at(tip.next())
		base := shape.at(tip.previous()).minus(origin)
		leg := shape.at(tip).minus(origin)
		baseSquared := base.dot(base)
		if baseSquared == 0 {
			return true
		}
		if len(sides) == 0 {
			s.damaged("its flags for texture coordinates run out")
			return false
		}
		// The tip's place along and across the base, in units of 1/baseSquared.
		along := base.dot(leg)
		height := leg.minus(base.scaled(along, baseSquared))
		across := floorSqrt(uint64(height.dot(height) * baseSquared))
		onPositiveSide := pop(&sides)
		if !onPositiveSide {
			across = -across
		}
		u, v := int64(from[0]), int64(from[1])
		du, dv := int64(to[0])-u, int64(to[1])-v
		guess[0] = int32((u*baseSquared + du*along + dv*across) / baseSquared)
		guess[1] = int32((v*baseSquared + dv*along - du*across) / baseSquared)
		return true
	}
}

// readSides returns the flags as a stack: the first to be used comes last. Each is
// stored as whether it equals the one before.
func readSides(s *stream, entries int) []bool {
	count := s.uint(4)
	same := readFlags(s)
	if count > uint32(entries) {
		s.damaged("it has more flags than texture coordinates")
		return nil
	}
	sides := make([]bool, count)
	side := true
	for i := range sides {
		isSame := same.next()
		if !isSame {
			side = !side
		}
		sides[i] = side
	}
	return sides
}

func floorSqrt(n uint64) int64 {
	// The float is off by at most one.
	root := min(uint64(math.Sqrt(float64(n)))+1, math.MaxUint32)
	for root*root > n {
		root--
	}
	return int64(root)
}
