// Writes the fixtures beside it. meshopt_test.go describes the same values.
// Needs the npm package meshoptimizer; the files here are from version 1.3.0.
import { writeFileSync } from "node:fs";
import { MeshoptEncoder as E } from "meshoptimizer";

await E.ready;
const save = (name, data) => writeFileSync(new URL(name + ".bin", import.meta.url), data);
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).flat();
const bytes = (array) => new Uint8Array(array.buffer);

// Each word suits another kind of channel or plane.
const words = Uint32Array.from(rows(300, (i) => [7, i >> 3, i * 0x012d0047, ((i * i) % 13) << 14, Math.imul(i * i, 0x9e3779b1)]));
for (const version of [0, 1]) save("attributes_v" + version, E.encodeVertexBufferLevel(bytes(words), 300, 20, 3, version));

// A grid, the same again as a second mesh, and scattered triangles.
const grid = rows(60, (i) => [i, i + 1, i + 8, i + 1, i + 9, i + 8]);
const indices = Uint32Array.from([0, 1, 2, 2, 1, 3, 3, 1, 0, 4, 5, 6, 0, 1, 2, ...grid, ...grid.toReversed(), ...rows(30, (i) => (i * i * 7919) % 60000)]);
save("triangles", E.encodeIndexBuffer(bytes(indices), indices.length, 4));
save("indices", E.encodeIndexSequence(bytes(indices), indices.length, 4));

const unit = (v) => v.map((x) => x / Math.hypot(...v));
const waves = (i) => [1, 2, 3, 5].map((k) => Math.sin(k * (i + 1)));
const filtered = (name, filter, stride, bits, row) =>
  save(name, E.encodeGltfBuffer(E[filter](Float32Array.from(rows(40, row)), 40, stride, bits), 40, stride, "ATTRIBUTES", 1));
for (const [stride, bits] of [[4, 8], [8, 12]]) {
  filtered("octahedral" + stride, "encodeFilterOct", stride, bits, (i) => [...unit(waves(i).slice(0, 3)), i % 2 ? 1 : -1]);
  filtered("color" + stride, "encodeFilterColor", stride, bits, (i) => waves(i).map(Math.abs));
}
filtered("quaternion8", "encodeFilterQuat", 8, 12, (i) => unit(waves(i)));
filtered("exponential16", "encodeFilterExp", 16, 20, (i) => waves(i).map((x) => x * 100));
