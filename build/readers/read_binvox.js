// Prints the centres of the voxels in a .binvox file.
const fs = require("fs");
const { Parser } = require("binvox");

const { dimension, translate, scale, voxels } = new Parser().parse(new Uint8Array(fs.readFileSync(process.argv[2])).buffer);
const origin = Object.values(translate);
const centers = voxels.map(({ x, y, z }) => [x, y, z].map((index, axis) => origin[axis] + ((index + 0.5) / dimension.depth) * scale));
console.log(JSON.stringify({ centers, facts: { dim: Object.values(dimension).join(" ") } }));
