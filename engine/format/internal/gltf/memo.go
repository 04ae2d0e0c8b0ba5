package gltf

// memo remembers results, and errors too: a damaged object that is skipped must
// not be decoded again by each of its users. The zero memo is ready to use.
type memo[K comparable, V any] map[K]outcome[V]

type outcome[V any] struct {
	value V
	err   error
}

// get returns compute(key), and calls compute only the first time that it sees key.
func (m *memo[K, V]) get(key K, compute func(K) (V, error)) (V, error) {
	result, ok := (*m)[key]
	if !ok {
		result.value, result.err = compute(key)
		if *m == nil {
			*m = memo[K, V]{}
		}
		(*m)[key] = result
	}
	return result.value, result.err
}
