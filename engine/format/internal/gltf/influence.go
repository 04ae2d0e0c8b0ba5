package gltf

import (
	"fmt"
	"math"
	"strconv"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// binding is how the vertices of a primitive follow a skin.
type binding struct {
	influences []scene.Influence
	joints     int // the fewest that the skin must have
}

// influenceSet is the accessors of one JOINTS_n and its WEIGHTS_n.
type influenceSet struct{ joints, weights natural }

const (
	influencesPerSet = 4
	influenceSize    = 8 // of a scene.Influence, in bytes

	// jointLimit is where a float32 stops holding every integer.
	jointLimit = 1 << 24
)

// binding joins all the JOINTS_n and WEIGHTS_n of a primitive with count vertices.
func (r *reader) binding(given attributes, count int) (binding, error) {
	var sets []influenceSet
	for set := 0; given.has("JOINTS_", set) || given.has("WEIGHTS_", set); set++ {
		joints, hasJoints := given["JOINTS_"+strconv.Itoa(set)]
		weights, hasWeights := given["WEIGHTS_"+strconv.Itoa(set)]
		if !hasJoints || !hasWeights {
			return binding{}, fmt.Errorf("it has only one of JOINTS_%d and WEIGHTS_%[1]d: %s", set, exportAgain)
		}
		sets = append(sets, influenceSet{joints, weights})
	}
	if sets == nil {
		return binding{}, nil
	}
	key := fmt.Sprint(count, sets)
	return r.bindings.get(key, func(string) (binding, error) { return r.readBinding(sets, count) })
}

func (r *reader) readBinding(sets []influenceSet, count int) (binding, error) {
	perVertex := influencesPerSet * len(sets)
	if err := r.reserve(count, influenceSize*perVertex); err != nil {
		return binding{}, err
	}
	b := binding{influences: make([]scene.Influence, count*perVertex), joints: 1}
	for n, set := range sets {
		joints, weights, err := r.readInfluenceSet(set, count)
		if err != nil {
			return binding{}, err
		}
		for i, weight := range weights {
			vertex := i / influencesPerSet
			joint := joints[i]
			switch {
			case weight == 0: // its joint may be anything
			case !(weight > 0 && weight <= math.MaxFloat32):
				return binding{}, fmt.Errorf("vertex %d has the weight %v: %s", vertex, weight, exportAgain)
			case !(joint >= 0 && joint < jointLimit) || float32(int(joint)) != joint:
				return binding{}, fmt.Errorf("vertex %d has the joint %v: %s", vertex, joint, exportAgain)
			default:
				slot := n*influencesPerSet + i%influencesPerSet
				b.influences[vertex*perVertex+slot] = scene.Influence{Joint: uint32(joint), Weight: weight}
				b.joints = max(b.joints, int(joint)+1)
			}
		}
	}
	for vertex := range count {
		normalize(b.influences[vertex*perVertex:][:perVertex])
	}
	return b, nil
}

// readInfluenceSet returns four joints and four weights for each of count vertices.
func (r *reader) readInfluenceSet(set influenceSet, count int) (joints, weights []float32, err error) {
	joints, err = r.numbersOf(set.joints, vec4)
	if err != nil {
		return nil, nil, err
	}
	weights, err = r.numbersOf(set.weights, vec4)
	if err != nil {
		return nil, nil, err
	}
	for _, index := range []natural{set.joints, set.weights} {
		if got := int(r.doc.Accessors[index].Count); got != count {
			return nil, nil, countError(index, got, count)
		}
	}
	return joints, weights, nil
}

// normalize makes the weights of a vertex sum to 1. A vertex without weights follows
// the first joint, so that it does not collapse to the origin.
func normalize(influences []scene.Influence) {
	sum := 0.0
	for _, f := range influences {
		sum += float64(f.Weight)
	}
	if sum == 0 {
		influences[0].Weight = 1
		return
	}
	for i, f := range influences {
		influences[i].Weight = float32(float64(f.Weight) / sum)
	}
}
