package query

import (
	"context"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Boxes reports, for each of boxes, whether it meets a set voxel of t. The boxes are in the scene's
// units, and grid says where t lies in the scene.
func (p *Pass) Boxes(
	ctx context.Context, r *pass.Recorder, t *tree.Pass, grid volume.Grid, boxes []geom.Box,
) ([]bool, error) {
	queries := make([]spirv.BoxQuery, len(boxes))
	for i, box := range boxes {
		queries[i] = newBoxQuery(box, grid)
	}
	isOpen := func(q spirv.BoxQuery) bool { return q.State == spirv.Open }
	if err := answer(ctx, p, r, t, spirv.QueryBoxes, queries, isOpen); err != nil {
		return nil, err
	}
	found := make([]bool, len(boxes))
	for i, q := range queries {
		found[i] = q.State == spirv.Found
	}
	return found, nil
}

func newBoxQuery(box geom.Box, grid volume.Grid) spirv.BoxQuery {
	first, last, meetsGrid := grid.Span(box)
	q := spirv.BoxQuery{
		First:  pass.Ints(first),
		Last:   pass.Ints(last),
		Cursor: pass.Ints(first),
		Level:  math.MaxInt32, // start at the root
	}
	if !meetsGrid {
		q.State = spirv.Missed
	}
	return q
}
