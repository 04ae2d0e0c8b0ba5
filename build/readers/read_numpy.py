"""Prints the voxels' centres and values in a .npz, .npy or .ply file."""

import json
import sys

import numpy as np

PLY_TYPES = {"uchar": "u1", "uint": "<u4", "float": "<f4", "double": "<f8"}


def read_npz(path):
    arrays = dict(np.load(path))
    return arrays["origin"] + (arrays["coords"] + 0.5) * arrays["voxel_size"], arrays


def read_npy(path):
    dense = np.load(path)
    return np.argwhere(dense) + 0.5, {"dense": dense}


def read_ply(path):
    with open(path, "rb") as file:
        header, records = file.read().split(b"end_header\n", 1)
    lines = [line.split() for line in header.decode("ascii").splitlines()]
    assert lines[:2] == [["ply"], ["format", "binary_little_endian", "1.0"]]
    vertices = np.frombuffer(records, [(line[2], PLY_TYPES[line[1]]) for line in lines if line[0] == "property"])
    assert ["element", "vertex", str(len(vertices))] in lines
    return np.column_stack([vertices[axis] for axis in "xyz"]), {name: vertices[name] for name in vertices.dtype.names}


centers, arrays = {"npz": read_npz, "npy": read_npy, "ply": read_ply}[sys.argv[1][-3:]](sys.argv[1])
count = len(centers)
print(json.dumps({
    "centers": centers.tolist(),
    "values": {name: np.column_stack([a]).tolist() for name, a in arrays.items() if a.shape[:1] == (count,)},
    "facts": {name: f"{a.dtype} {a.shape}".replace(f"({count},", "(N,") for name, a in arrays.items()},
}))
