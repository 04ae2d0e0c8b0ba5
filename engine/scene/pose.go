package scene

import (
	"errors"
	"fmt"
	"slices"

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
	Instances []Instance // one for each mesh of each node, with the scene's own meshes
	Lights    []Light    // in the world
}

// Pose returns the scene at time, in seconds, of animation. If animation is nil, it
// returns the scene at rest. It does not change the scene, and does not validate meshes.
//
// It fails if a node is its own ancestor, if a track or a skin is malformed, if something
// that the scene refers to is missing, or if the hierarchy is more than 65,536 nodes deep
// or places more than 16,777,216.
func (s *Scene) Pose(animation *Animation, time float64) (Pose, error) {
	animated, err := animation.sample(time)
	if err != nil {
		return Pose{}, err
	}
	p := poser{
		animated:  animated,
		ancestors: map[*Node]bool{},
		skinned:   map[*Skin][]int{},
	}
	if err := p.visit(s.Nodes, geom.Identity()); err != nil {
		return Pose{}, err
	}
	if err := p.applySkins(); err != nil {
		return Pose{}, err
	}
	return p.pose, nil
}

// poser flattens a hierarchy, depth first.
type poser struct {
	pose      Pose
	animated  map[*Node]nodeState // the nodes that the animation has tracks for
	ancestors map[*Node]bool      // those of the node that is being visited
	visited   []visitedNode
	skinned   map[*Skin][]int // the indices of the instances that each skin places
	visits    int
	objects   int // how many nodes with meshes were visited
}

type visitedNode struct {
	node    *Node
	toWorld geom.Mat4
}

// visit adds nodes and all below them to the pose. Their parent's space leads to the
// world by parentToWorld.
func (p *poser) visit(nodes []*Node, parentToWorld geom.Mat4) error {
	p.pose.Instances = withRoom(p.pose.Instances, len(nodes))
	p.visited = withRoom(p.visited, len(nodes))
	for _, node := range nodes {
		p.visits++
		if err := p.checkVisit(node); err != nil {
			return err
		}
		state, isAnimated := p.animated[node]
		if !isAnimated {
			state = node.stateAtRest()
		}
		toWorld := parentToWorld.Mul(orIdentity(node.Transform))
		if isAnimated || node.TRS != nil {
			toWorld = toWorld.Mul(geom.Compose(state.Translation, state.Rotation, state.Scale))
		}
		p.visited = append(p.visited, visitedNode{node: node, toWorld: toWorld})
		if err := p.addMeshes(node, toWorld, state.weights); err != nil {
			return err
		}
		if node.Light != nil {
			p.addLight(*node.Light, toWorld)
		}
		if len(node.Children) == 0 {
			continue
		}
		p.ancestors[node] = true
		if err := p.visit(node.Children, toWorld); err != nil {
			return err
		}
		delete(p.ancestors, node)
	}
	return nil
}

// withRoom makes room for count more items. It doubles the list if it must grow, since append
// would copy a long one many times.
func withRoom[T Instance | visitedNode](list []T, count int) []T {
	if cap(list)-len(list) >= count {
		return list
	}
	return slices.Grow(list, max(count, len(list)))
}

func (p *poser) checkVisit(node *Node) error {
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
	return nil
}

func (p *poser) addMeshes(node *Node, toWorld geom.Mat4, weights []float64) error {
	for _, mesh := range node.Meshes {
		if mesh == nil {
			return fmt.Errorf("node %q has a nil mesh", node.Name)
		}
		if node.Skin != nil && len(mesh.Influences) > 0 {
			p.skinned[node.Skin] = append(p.skinned[node.Skin], len(p.pose.Instances))
		}
		p.pose.Instances = append(p.pose.Instances, Instance{
			Mesh:      mesh,
			Weights:   weights,
			Transform: toWorld,
			Values:    node.Values,
			Object:    uint32(p.objects),
		})
	}
	if len(node.Meshes) > 0 {
		p.objects++
	}
	return nil
}

func (p *poser) addLight(light Light, toWorld geom.Mat4) {
	light.Position = toWorld.Point(light.Position)
	light.Direction = toWorld.Direction(light.Direction).Normalize()
	p.pose.Lights = append(p.pose.Lights, light)
}

// applySkins gives the skinned instances their joints. It comes after the visit, since a
// joint may be anywhere in the hierarchy.
func (p *poser) applySkins() error {
	if len(p.skinned) == 0 {
		return nil
	}
	toWorld := make(map[*Node]geom.Mat4, len(p.visited))
	for _, v := range p.visited {
		toWorld[v.node] = v.toWorld
	}
	instances := p.pose.Instances
	for skin, indices := range p.skinned {
		transform, joints, err := skin.pose(toWorld)
		if err != nil {
			return fmt.Errorf("%s: %w", instances[indices[0]].Mesh.label(), err)
		}
		for _, i := range indices {
			instances[i].Transform = transform
			instances[i].Joints = joints
		}
	}
	return nil
}

// pose returns the [Instance.Transform] and the [Instance.Joints] of the skin. The joints
// are relative to the first one's place, so that they are precise in float32 however far
// from the world's origin the skeleton stands.
func (s *Skin) pose(toWorld map[*Node]geom.Mat4) (transform geom.Mat4, joints []geom.Mat4, err error) {
	hasBinds := len(s.InverseBinds) > 0
	if len(s.Joints) == 0 || (hasBinds && len(s.InverseBinds) != len(s.Joints)) {
		return geom.Mat4{}, nil, fmt.Errorf("its skin has %d joints and %d inverse bind matrices",
			len(s.Joints), len(s.InverseBinds))
	}
	origin := toWorld[s.Joints[0]].Column(3)
	worldToSkeleton := geom.Translate(origin.Mul(-1))
	for i, node := range s.Joints {
		jointToWorld, found := toWorld[node]
		if !found {
			return geom.Mat4{}, nil, fmt.Errorf("joint %d of its skin is not in the scene", i)
		}
		joint := worldToSkeleton.Mul(jointToWorld)
		if hasBinds {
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
