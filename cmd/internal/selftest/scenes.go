package selftest

import (
	"image"
	"image/color"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// ownChannel is a channel that is not built in, and that the ring has values for.
const ownChannel = "heat"

// bounds are those of every grid. The scenes lie within them.
var bounds = geom.Box{Min: geom.Vec3{-1, -1, -1}, Max: geom.Vec3{1, 1, 1}}

var lights = []scene.Light{
	{Color: [3]float32{1, 0.9, 0.8}, Intensity: 3, Direction: geom.Vec3{-0.3, -1, -0.2}},
	{
		Kind: scene.Spot, Color: [3]float32{0.2, 0.4, 1}, Intensity: 2,
		Position: geom.Vec3{0.1, 0.8, 0.9}, Direction: geom.Vec3{0, -1, -1}, InnerCone: 0.3, OuterCone: 0.7,
	},
}

// closedBodies are watertight and apart: a ring of tiny triangles, and a block of large ones.
func closedBodies() scene.Pose {
	return scene.Pose{Instances: []scene.Instance{
		{Mesh: ringMesh(), Transform: placed(geom.Vec3{0.25, 0.35, 0}, 0.9, geom.Vec3{0.5, 0.5, 0.5})},
		{Mesh: blockMesh(), Transform: placed(geom.Vec3{-0.1, -0.6, 0}, 0.2, geom.Vec3{0.7, 0.15, 0.6}), Object: 1},
	}}
}

// yard adds to closedBodies what is harder: a mirrored block that overlaps the other, an open
// tube that is skinned and morphed, and a sheet with an alpha mask.
func yard() scene.Pose {
	posed := closedBodies()
	posed.Instances = append(posed.Instances,
		scene.Instance{Mesh: blockMesh(), Transform: placed(geom.Vec3{0.4, -0.45, 0.2}, 2, geom.Vec3{-0.2, 0.25, 0.2}), Object: 2},
		scene.Instance{Mesh: leafMesh(), Transform: placed(geom.Vec3{-0.5, 0.5, -0.5}, 0.6, geom.Vec3{0.3, 0.3, 1}), Object: 3},
		bent(limbMesh(), -0.5),
	)
	return posed
}

// redBodies are closedBodies in plain red.
func redBodies() scene.Pose {
	posed := closedBodies()
	for _, in := range posed.Instances {
		in.Mesh.Colors = nil
		in.Mesh.Material = &scene.Material{BaseColor: [4]float32{1, 0, 0, 1}}
	}
	return posed
}

// sceneOf returns a scene with the instances of posed, without their joints and morph weights.
func sceneOf(posed scene.Pose) *scene.Scene {
	sc := &scene.Scene{}
	for _, in := range posed.Instances {
		sc.Nodes = append(sc.Nodes, &scene.Node{Meshes: []*scene.Mesh{in.Mesh}, Transform: in.Transform})
	}
	return sc
}

// placed scales, turns by an angle about a slanted axis, and moves.
func placed(at geom.Vec3, radians float64, scale geom.Vec3) geom.Mat4 {
	return geom.Compose(at, geom.AxisAngle(geom.Vec3{1, 0.4, 0.7}, radians), scale)
}

// bent returns an instance of limb, whose joint and morph target both go by amount.
func bent(limb *scene.Mesh, amount float64) scene.Instance {
	return scene.Instance{
		Mesh:      limb,
		Weights:   []float64{amount},
		Joints:    []geom.Mat4{geom.Identity(), geom.Rotate(geom.AxisAngle(geom.Vec3{0, 0, 1}, amount))},
		Transform: placed(geom.Vec3{-0.5, 0, 0.4}, 0.3, geom.Vec3{0.4, 0.4, 0.4}),
		Object:    4,
	}
}

// sheet returns a mesh of columns by rows squares. point gives the place of each corner from
// its texture coordinates, which run from 0 to 1.
func sheet(columns, rows int, point func(u, v float64) geom.Vec3) *scene.Mesh {
	m := &scene.Mesh{UVs: make([][][2]float32, 1)}
	for row := range rows + 1 {
		for column := range columns + 1 {
			u, v := float64(column)/float64(columns), float64(row)/float64(rows)
			m.Positions = append(m.Positions, point(u, v).Narrow())
			m.UVs[0] = append(m.UVs[0], [2]float32{float32(u), float32(v)})
		}
	}
	for row := range rows {
		for column := range columns {
			corner := uint32(row*(columns+1) + column)
			above := corner + uint32(columns+1)
			m.Triangles = append(m.Triangles, [3]uint32{corner, corner + 1, above + 1}, [3]uint32{corner, above + 1, above})
		}
	}
	return m
}

// around returns the sine and the cosine of a share of a turn. They are the same at 0 and 1,
// so that a seam is closed.
func around(share float64) (sin, cos float64) { return math.Sincos(2 * math.Pi * math.Mod(share, 1)) }

// ringMesh is a torus with smooth normals, a texture, vertex colours and values of ownChannel.
func ringMesh() *scene.Mesh {
	const columns, rows, thickness = 256, 96, 0.3
	m := sheet(columns, rows, func(u, v float64) geom.Vec3 {
		sinU, cosU := around(u)
		sinV, cosV := around(v)
		radius := 1 + thickness*cosV
		return geom.Vec3{radius * cosU, radius * sinU, thickness * sinV}
	})
	m.Material = &scene.Material{Name: "ring", BaseColor: [4]float32{1, 1, 1, 1}, BaseColorTexture: checker()}
	m.Values = map[string][]float32{}
	for i, uv := range m.UVs[0] {
		p := geom.Widen(m.Positions[i])
		onCentreLine := geom.Vec3{p[0], p[1], 0}.Normalize()
		m.Normals = append(m.Normals, p.Sub(onCentreLine).Normalize().Narrow())
		m.Colors = append(m.Colors, [4]float32{1, uv[0], uv[1], 1})
		m.Values[ownChannel] = append(m.Values[ownChannel], 100*uv[0])
	}
	return m
}

// blockMesh is a glowing cube from -1 to 1.
func blockMesh() *scene.Mesh {
	return &scene.Mesh{
		Positions: [][3]float32{
			{-1, -1, -1}, {1, -1, -1}, {-1, 1, -1}, {1, 1, -1},
			{-1, -1, 1}, {1, -1, 1}, {-1, 1, 1}, {1, 1, 1},
		},
		Triangles: [][3]uint32{
			{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
			{2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5},
		},
		Material: &scene.Material{Name: "block", BaseColor: [4]float32{0.2, 0.6, 0.3, 1}, Emissive: [3]float32{2, 0.5, 0}},
	}
}

// leafMesh is a square with holes in its alpha mask.
func leafMesh() *scene.Mesh {
	m := sheet(2, 2, func(u, v float64) geom.Vec3 { return geom.Vec3{2*u - 1, 2*v - 1, 0} })
	m.Material = &scene.Material{
		Name:             "leaf",
		BaseColor:        [4]float32{0.5, 1, 0.5, 1},
		BaseColorTexture: checker(),
		AlphaMode:        scene.AlphaMask,
		AlphaCutoff:      0.5,
	}
	return m
}

// limbMesh is an open tube along y. Its upper end follows a second joint, and its morph target
// makes it thicker.
func limbMesh() *scene.Mesh {
	const columns, rows, radius = 24, 12, 0.25
	m := sheet(columns, rows, func(u, v float64) geom.Vec3 {
		sin, cos := around(u)
		return geom.Vec3{radius * sin, 2*v - 1, radius * cos}
	})
	m.Targets = make([]scene.MorphTarget, 1)
	for i, p := range m.Positions {
		height := m.UVs[0][i][1]
		m.Influences = append(m.Influences, scene.Influence{Joint: 0, Weight: 1 - height}, scene.Influence{Joint: 1, Weight: height})
		m.Targets[0].Positions = append(m.Targets[0].Positions, [3]float32{p[0] / 2, 0, p[2] / 2})
	}
	return m
}

// checker is a texture of opaque orange squares and clear blue ones.
func checker() *scene.Texture {
	const side, square = 64, 16
	picture := image.NewNRGBA(image.Rect(0, 0, side, side))
	for y := range side {
		for x := range side {
			colour := color.NRGBA{R: 240, G: 150, B: 30, A: 255}
			if (x/square+y/square)%2 == 1 {
				colour = color.NRGBA{R: 30, G: 90, B: 220}
			}
			picture.SetNRGBA(x, y, colour)
		}
	}
	return &scene.Texture{Image: scene.NewImage("checker", picture)}
}
