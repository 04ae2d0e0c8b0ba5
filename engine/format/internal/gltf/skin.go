package gltf

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

type skin struct {
	Joints              []natural
	InverseBindMatrices *natural
}

// attachSkins gives each skinned node its skin. It runs after all the scene's nodes
// are built, because any of them may be a joint.
func (r *reader) attachSkins() {
	for index, built := range r.built {
		n := &r.doc.Nodes[index]
		if n.Skin == nil || len(built.meshNodes) == 0 {
			continue
		}
		if err := r.attachSkin(*n.Skin, built); err != nil {
			r.omitted.damage("the skin of "+label("node", natural(index), n.Name), err)
		}
	}
}

func (r *reader) attachSkin(index natural, built builtNode) error {
	if built.meshNodes[0] != built.Node {
		return errors.New("a skin would put all its instances in one place: export it without instancing")
	}
	s, err := r.skins.get(index, r.readSkin)
	if err != nil {
		return err
	}
	for _, m := range built.Meshes {
		if needed := r.jointsNeeded[m]; needed > len(s.Joints) {
			return fmt.Errorf("its mesh uses joint %d, but skin %d has only %d: %s",
				needed-1, index, len(s.Joints), exportAgain)
		}
	}
	built.Skin = s
	return nil
}

func (r *reader) readSkin(index natural) (*scene.Skin, error) {
	given, err := intact(r.doc.Skins, index, "skin")
	if err != nil {
		return nil, err
	}
	if len(given.Joints) == 0 {
		return nil, fmt.Errorf("skin %d has no joints: %s", index, exportAgain)
	}
	s := &scene.Skin{}
	if given.InverseBindMatrices != nil {
		s.InverseBinds, err = r.inverseBinds(*given.InverseBindMatrices, len(given.Joints))
		if err != nil {
			return nil, err
		}
	}
	for _, index := range given.Joints {
		if _, err := at(r.doc.Nodes, index, "joint node"); err != nil {
			return nil, err
		}
		if err := r.buildJoint(index, 1); err != nil {
			return nil, err
		}
		s.Joints = append(s.Joints, r.built[index].Node)
	}
	return s, nil
}

// inverseBinds returns the first count matrices of an accessor, which may have more.
func (r *reader) inverseBinds(index natural, count int) ([]geom.Mat4, error) {
	numbers, err := r.numbersOf(index, mat4)
	if err != nil {
		return nil, err
	}
	if len(numbers) < count*mat4.width {
		return nil, countError(index, len(numbers)/mat4.width, count)
	}
	matrices := make([]geom.Mat4, count)
	for i := range matrices {
		m := &matrices[i]
		for k := range m {
			m[k] = float64(numbers[i*mat4.width+k])
		}
		makeAffine(m)
		if !m.IsFinite() {
			return nil, fmt.Errorf("inverse bind matrix %d is not finite: %s", i, exportAgain)
		}
	}
	return matrices, nil
}

// buildJoint builds a joint that lies outside the scene, and its ancestors, without
// their meshes and lights. levels is the depth of this recursion, from 1.
func (r *reader) buildJoint(index natural, levels int) error {
	if r.built[index].Node != nil {
		return nil
	}
	if levels > maxDepth {
		return errTooDeep
	}
	siblings := &r.roots
	depth := 1
	if parent := r.parents[index]; parent != noParent {
		if err := r.buildJoint(parent, levels+1); err != nil {
			return err
		}
		siblings = &r.built[parent].Children
		depth = r.built[parent].depth + 1
	}
	joint, err := r.bareNode(index, depth)
	if err != nil {
		return err
	}
	*siblings = append(*siblings, joint)
	return nil
}
