package gltf

import (
	"cmp"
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

// binding joins all the JOINTS_n and WEIGHTS_n of a primitive with count vertices.
func (r *reader) binding(given attributes, count int) (binding, error) {
	var sets [][2]natural
	for set := 0; given.has("JOINTS_", set) || given.has("WEIGHTS_", set); set++ {
		joints, hasJoints := given["JOINTS_"+strconv.Itoa(set)]
		weights, hasWeights := given["WEIGHTS_"+strconv.Itoa(set)]
		if !hasJoints || !hasWeights {
			return binding{}, fmt.Errorf("it has only one of JOINTS_%d and WEIGHTS_%[1]d: %s", set, exportAgain)
		}
		sets = append(sets, [2]natural{joints, weights})
	}
	if sets == nil {
		return binding{}, nil
	}
	return r.bindings.get(fmt.Sprint(count, sets), func(string) (binding, error) { return r.readBinding(sets, count) })
}

func (r *reader) readBinding(sets [][2]natural, count int) (binding, error) {
	each := 4 * len(sets)
	if err := r.reserve(count, 8*each); err != nil {
		return binding{}, err
	}
	b := binding{influences: make([]scene.Influence, count*each), joints: 1}
	for set, accessors := range sets {
		joints, jointsErr := r.numbersOf(accessors[0], vec4)
		weights, weightsErr := r.numbersOf(accessors[1], vec4)
		if err := cmp.Or(jointsErr, weightsErr); err != nil {
			return binding{}, err
		}
		for _, index := range accessors {
			if got := int(r.doc.Accessors[index].Count); got != count {
				return binding{}, countError(index, got, count)
			}
		}
		for i, weight := range weights {
			joint := joints[i]
			switch {
			case weight == 0: // its joint may be anything
			case !(weight > 0 && weight <= math.MaxFloat32):
				return binding{}, fmt.Errorf("vertex %d has the weight %v: %s", i/4, weight, exportAgain)
			case !(joint >= 0 && joint < 1<<24) || float32(int(joint)) != joint:
				return binding{}, fmt.Errorf("vertex %d has the joint %v: %s", i/4, joint, exportAgain)
			default:
				b.influences[i/4*each+4*set+i%4] = scene.Influence{Joint: uint32(joint), Weight: weight}
				b.joints = max(b.joints, int(joint)+1)
			}
		}
	}
	for vertex := range count {
		normalize(b.influences[vertex*each:][:each])
	}
	return b, nil
}

// normalize makes the weights of a vertex sum to 1. Without any, it follows the
// first joint, rather than collapse to the origin.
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
