"""Prints the active voxels of a .vdb file. With --tiles, a tile is one item, not many."""

import itertools
import json
import sys

try:
    import pyopenvdb as vdb
except ImportError:
    import openvdb as vdb  # its name from version 12

path, keep_tiles = sys.argv[1], "--tiles" in sys.argv[2:]
grids = {g.name: vdb.read(path, g.name) for g in vdb.readAllGridMetadata(path)}
density = grids["density"]

indices, sides = [], []
for item in density.citerOnValues():
    side = item.max[0] - item.min[0] + 1
    for index in [item.min] if keep_tiles else itertools.product(*(range(low, low + side) for low in item.min)):
        indices.append(index)
        sides.append([side])

values, facts = {"side": sides}, {}
for name, grid in grids.items():
    accessor = grid.getConstAccessor()
    assert all(accessor.isValueOn(index) for index in indices)
    assert grid.transform == density.transform
    assert grid["file_voxel_count"] == grid.activeVoxelCount() == density.activeVoxelCount()
    assert (grid["file_bbox_min"], grid["file_bbox_max"]) == grid.evalActiveVoxelBoundingBox()
    values[name] = [v if isinstance(v, tuple) else [v] for v in map(accessor.getValue, indices)]
    facts[name] = f"{grid.valueTypeName} {grid.gridClass} {grid.background} {grid.activeVoxelCount()}"

centers = [density.transform.indexToWorld(index) for index in indices]
assert [density.transform.worldToIndexCellCentered(center) for center in centers] == indices
print(json.dumps({"centers": centers, "values": values, "facts": facts}))
