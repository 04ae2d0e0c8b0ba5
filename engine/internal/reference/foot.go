package reference

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// A voxel takes its albedo and its normal at one point, its foot on a triangle, if it has a sole piece.
// With crisp colours, it takes its albedo there in any case.

// solePieces returns those of a voxel's pieces that may be its only one.
func solePieces(pieces []piece) []piece {
	certain := slices.DeleteFunc(slices.Clone(pieces), func(p piece) bool { return !p.certain })
	switch len(certain) {
	case 0:
		return pieces
	case 1:
		return certain
	}
	return nil
}

// albedosAtFeet returns the albedo that each of pieces may have at a voxel's foot.
func albedosAtFeet(pieces []piece, voxel volume.Coord, how filter) (allowed [][]interval) {
	for _, p := range pieces {
		for _, foot := range p.feetOf(voxel) {
			albedo := foot.filteredAlbedo(how)
			if p.material.AlphaMode != scene.AlphaBlend {
				albedo[3] = exactly(1)
			}
			allowed = append(allowed, albedo[:])
		}
	}
	return allowed
}

// normalsAtFeet is [albedosAtFeet] for the normal.
func normalsAtFeet(pieces []piece, voxel volume.Coord) (allowed [][3]interval) {
	for _, p := range pieces {
		for _, foot := range p.feetOf(voxel) {
			allowed = append(allowed, directionOf(foot.blendedNormal()))
		}
	}
	return allowed
}

// feetOf returns pieces without an area, at the foot of a voxel: its centre, projected onto the
// triangle's plane, and from there onto the edge that it is farthest beyond. If rounding decides
// which edge that is, there is a piece for each.
func (f *facet) feetOf(voxel volume.Coord) (feet []piece) {
	if len(f.axes) == 0 {
		return []piece{{facet: f, weights: geom.Vec3{1, 1, 1}.Mul(1.0 / 3)}}
	}
	centre := centreOf(voxel)
	unit := f.normal.Normalize()
	projected := centre.Sub(unit.Mul(unit.Dot(centre.Sub(f.corners[0]))))

	var inward [3]geom.Vec3
	var inside geom.Vec3 // how far it is within each edge
	longest := 0.0
	for i, from := range f.corners {
		edge := f.corners[(i+1)%3].Sub(from)
		inward[i] = unit.Cross(edge).Normalize()
		inside[i] = inward[i].Dot(projected.Sub(from))
		longest = max(longest, edge.Len())
	}

	doubt := rounding * (2 + longest)
	least := min(inside[0], inside[1], inside[2])
	if least > doubt {
		return []piece{f.pieceAt(projected, f.axes[0], doubt)}
	}
	for i, distance := range inside {
		if distance <= least+doubt {
			onEdge := projected.Sub(inward[i].Mul(min(distance, 0)))
			feet = append(feet, f.pieceAt(onEdge, f.axes[0], doubt))
		}
	}
	return feet
}

// withAnyAlpha lets each of albedos have the alpha of any other, since a crisp voxel keeps that of its main piece.
func withAnyAlpha(albedos [][]interval) [][]interval {
	alpha := nothing
	for _, albedo := range albedos {
		alpha = alpha.union(albedo[3])
	}
	for _, albedo := range albedos {
		albedo[3] = alpha
	}
	return albedos
}
