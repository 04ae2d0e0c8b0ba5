// Prints one frame of a .vox file: its voxels' centres in MagicaVoxel's world, and their colours.
const fs = require("fs");
const readVox = require("vox-reader");

const file = readVox(fs.readFileSync(process.argv[2]));
const frame = Number(process.argv[3] ?? 0);
const all = (chunks) => [].concat(chunks ?? []);
const nodes = new Map([file.ntrn, file.ngrp, file.nshp].flatMap(all).map((node) => [node.nodeId, node]));
const centers = [];
const colors = [];

function visit(node, offset) {
  if (node.frames) {
    if (node.frames[0]._r) throw new Error("rotations are not followed");
    const step = (node.frames[0]._t ?? "0 0 0").split(" ").map(Number);
    return visit(nodes.get(node.child), offset.map((value, axis) => value + step[axis]));
  }
  if (node.children) return node.children.forEach((id) => visit(nodes.get(id), offset));

  const [model] = node.models.findLast(([, attributes]) => Number(attributes._f ?? 0) <= frame);
  const size = all(file.size)[model];
  for (const voxel of all(file.xyzi)[model].values) {
    centers.push([..."xyz"].map((axis, i) => offset[i] + voxel[axis] - Math.floor(size[axis] / 2) + 0.5));
    colors.push(Object.values(file.rgba.values[voxel.i - 1]));
  }
}

visit(nodes.get(0), [0, 0, 0]);
console.log(JSON.stringify({ centers, values: { albedo: colors } }));
