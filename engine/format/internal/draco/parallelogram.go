package draco

const maxParallelograms = 4

// completeParallelogram guesses the value at a corner by mirroring the face across
// from it (Touma and Gotsman, 1998), if all of that face comes before entry.
func completeParallelogram(t tuples, order *traversal, at corner, entry int, guess []int32) bool {
	across := order.opposite[at]
	if across == none {
		return false
	}
	far := order.entryAt(across)
	first := order.entryAt(across.next())
	second := order.entryAt(across.previous())
	if max(far, first, second) >= entry {
		return false
	}
	for c := range guess {
		guess[c] = t.values[first*t.width+c] + t.values[second*t.width+c] - t.values[far*t.width+c]
	}
	return true
}

// readParallelogramsPredictor averages the parallelograms around a vertex, without
// those that the encoder flagged as lying over a crease.
func readParallelogramsPredictor(s *stream, t tuples, order *traversal) predictor {
	var creases [maxParallelograms]*flags // by the number of parallelograms
	for i := range creases {
		if s.varint() > 0 {
			creases[i] = readFlags(s)
		}
	}
	candidates := tuples{make([]int32, maxParallelograms*t.width), t.width}
	return func(entry int, guess []int32) bool {
		found := 0
		for c := range order.fan(order.corners[entry]) {
			completed := completeParallelogram(t, order, c, entry, candidates.at(found))
			if completed {
				found++
			}
			if found == maxParallelograms {
				break
			}
		}
		if found > 0 && creases[found-1] == nil {
			s.damaged("its flags for creases are missing")
			return false
		}
		clear(guess)
		var used int32
		for i := range found {
			isCrease := creases[found-1].next()
			if isCrease {
				continue
			}
			used++
			for c, v := range candidates.at(i) {
				guess[c] += v
			}
		}
		for c := range guess {
			guess[c] /= max(used, 1)
		}
		return used > 0
	}
}
