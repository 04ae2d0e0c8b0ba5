package scene

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// maxDepth and maxVisits stop a hierarchy whose shared nodes multiply without end.
const (
	maxDepth  = 1 << 16
	maxVisits = 1 << 24
)

// Pose is a scene at one time, flattened. Every pose of a scene has the same
// meshes in the same order: that of the nodes, depth first.
type Pose struct {
	Instances []Instance
	Lights    []Light // in the world
}

// Pose returns the scene at a time of an animation, in seconds, or at rest if the
// animation is nil. It fails if a node is its own ancestor, or if something that
// the scene refers to is missing.
func (s *Scene) Pose(animation *Animation, time float64) (Pose, error) {
	moved, err := animation.sample(time)
	if err != nil {
		return Pose{}, err
	}
	p := poser{moved: moved, ancestors: map[*Node]bool{}, joints: map[*Node]geom.Mat4{}, skinned: map[*Skin][]int{}}
	if err := p.descend(s.Nodes, geom.Identity()); err != nil {
		return Pose{}, err
	}
	for skin, instances := range p.skinned {
		transform, joints, err := skin.pose(p.joints)
		if err != nil {
			return Pose{}, fmt.Errorf("%s: %w", p.Instances[instances[0]].Mesh.label(), err)
		}
		for _, i := range instances {
			p.Instances[i].Transform, p.Instances[i].Joints = transform, joints
		}
	}
	return p.Pose, nil
}

type poser struct {
	Pose
	moved           map[*Node]animated
	ancestors       map[*Node]bool
	joints          map[*Node]geom.Mat4 // every node's transform to the world
	skinned         map[*Skin][]int     // instances
	visits, objects int
}

func (p *poser) descend(nodes []*Node, parent geom.Mat4) error {
	for _, node := range nodes {
		p.visits++
		switch {
		case node == nil:
			return errors.New("the scene has a nil node")
		case p.ancestors[node]:
			return fmt.Errorf("node %q is its own ancestor: break the cycle", node.Name)
		case len(p.ancestors) >= maxDepth:
			return fmt.Errorf("nodes are nested more than %d deep", maxDepth)
		case p.visits > maxVisits:
			return fmt.Errorf("the scene places more than %d nodes", maxVisits)
		}
		state, isMoved := p.moved[node]
		if !isMoved {
			state = node.atRest()
		}
		world := parent.Mul(orIdentity(node.Transform))
		if isMoved || node.TRS != nil {
			world = world.Mul(geom.Compose(state.Translation, state.Rotation, state.Scale))
		}
		if err := p.place(node, world, state.weights); err != nil {
			return err
		}
		p.ancestors[node] = true
		if err := p.descend(node.Children, world); err != nil {
			return err
		}
		delete(p.ancestors, node)
	}
	return nil
}

func (p *poser) place(node *Node, world geom.Mat4, weights []float64) error {
	p.joints[node] = world
	for _, mesh := range node.Meshes {
		if mesh == nil {
			return fmt.Errorf("node %q has a nil mesh", node.Name)
		}
		if node.Skin != nil && len(mesh.Influences) > 0 {
			p.skinned[node.Skin] = append(p.skinned[node.Skin], len(p.Instances))
		}
		p.Instances = append(p.Instances, Instance{Mesh: mesh, Transform: world, Weights: weights, Values: node.Values, Object: uint32(p.objects)})
	}
	if len(node.Meshes) > 0 {
		p.objects++
	}
	if node.Light != nil {
		light := *node.Light
		light.Position, light.Direction = world.Point(light.Position), world.Direction(light.Direction).Normalize()
		p.Lights = append(p.Lights, light)
	}
	return nil
}

// pose returns the joints relative to the first one's place, so that they are
// precise in float32 however far from the origin the skeleton stands.
func (s *Skin) pose(world map[*Node]geom.Mat4) (transform geom.Mat4, joints []geom.Mat4, err error) {
	if len(s.Joints) == 0 || len(s.InverseBinds) != 0 && len(s.InverseBinds) != len(s.Joints) {
		return transform, nil, fmt.Errorf("its skin has %d joints and %d inverse bind matrices", len(s.Joints), len(s.InverseBinds))
	}
	origin := world[s.Joints[0]].Column(3)
	for i, node := range s.Joints {
		joint, found := world[node]
		if !found {
			return transform, nil, fmt.Errorf("joint %d of its skin is not in the scene", i)
		}
		if joint = geom.Translate(origin.Mul(-1)).Mul(joint); len(s.InverseBinds) > 0 {
			joint = joint.Mul(s.InverseBinds[i])
		}
		joints = append(joints, joint)
	}
	return geom.Translate(origin), joints, nil
}

func orIdentity(m geom.Mat4) geom.Mat4 {
	if m == (geom.Mat4{}) {
		return geom.Identity()
	}
	return m
}
