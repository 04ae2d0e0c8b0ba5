package draco

// operation is one of Edgebreaker's C, S, L, R and E. The names say what it does
// when it is decoded, which is in reverse.
type operation int32

const (
	closeFan    operation = iota // fills the gap between two edges at a vertex
	joinSplit                    // bridges two open edges
	growLeft                     // adds a vertex
	growRight                    // adds a vertex
	startIsland                  // adds three vertices
	noOperation
)

type operationSource interface {
	// next returns the operation that follows a face whose second vertex has the
	// given number of edges so far.
	next(valence int32) operation
}

// plainOperations has one bit for C, which is half of all operations, and three
// bits for each of the others.
type plainOperations struct{ bits bitReader }

func (p *plainOperations) next(int32) operation {
	op := closeFan
	if p.bits.read(1) == 1 {
		op = joinSplit + operation(p.bits.read(2))
	}
	if p.bits.bytesRead() > len(p.bits.data) {
		return noOperation
	}
	return op
}

const (
	minValence = 2
	maxValence = 7
)

// valenceOperations has a stack for each valence, as that predicts the operation.
type valenceOperations [maxValence - minValence + 1][]int32

func readValenceOperations(s *stream, operations int) *valenceOperations {
	var stacks valenceOperations
	stored := 0
	for i := range stacks {
		count := s.count()
		stored += count
		if stored > operations {
			s.damaged("it has more operations than triangles")
		}
		stacks[i] = readSymbols(s, count, 1)
	}
	if stored < operations-1 {
		s.damaged("it has fewer operations than triangles")
	}
	return &stacks
}

func (v *valenceOperations) next(valence int32) operation {
	if valence == 0 { // there is no face yet
		return startIsland
	}
	stack := &v[min(max(valence, minValence), maxValence)-minValence]
	if len(*stack) == 0 {
		return noOperation
	}
	return operation(pop(stack))
}

// pop removes the last item of a stack that is not empty.
func pop[T corner | int32 | bool | handle](stack *[]T) T {
	last := len(*stack) - 1
	item := (*stack)[last]
	*stack = (*stack)[:last]
	return item
}
