// Writes the fixtures beside it, and in reference.json the SHA-256 of what Draco's
// own decoder makes of each. shape_test.go describes the same shape.
// Needs the npm package draco3d; the files here are from version 1.5.9.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import draco3d from "draco3d";

const E = await draco3d.createEncoderModule({});
const D = await draco3d.createDecoderModule({});
const [around, across] = [24, 22];

function torusCorner(i, j) {
  const [a, b] = [(2 * Math.PI * (i % around)) / around, (2 * Math.PI * (j % across)) / across];
  const normal = [Math.cos(a) * Math.cos(b), Math.sin(a) * Math.cos(b), Math.sin(b)];
  const position = [2 * Math.cos(a) + normal[0], 2 * Math.sin(a) + normal[1], normal[2]];
  return { position, normal, uv: [i / around, j / across], number: (i % around) * across + (j % across) };
}

const corners = [];
for (let i = 0; i < around; i++) {
  for (let j = 0; j < across; j++) {
    if ((i * across + j) % 100 === 50) continue;
    for (const [di, dj] of [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]]) corners.push(torusCorner(i + di, j + dj));
  }
}
for (let octant = 0; octant < 8; octant++) {
  const signs = [0, 1, 2].map((axis) => 1 - 2 * ((octant >> axis) & 1));
  for (const axis of signs[0] * signs[1] * signs[2] > 0 ? [0, 1, 2] : [0, 2, 1]) {
    const position = signs.map((sign, k) => (k === axis ? sign / 2 : 0));
    corners.push({ position, normal: signs.map((s) => s / Math.sqrt(3)), uv: [0.5, 0.5], number: 1000 + signs[axis] * (axis + 1) });
  }
}

function encode({ speed, quantize = true, positionsOnly = false, metadata = false }) {
  const [builder, mesh, count] = [new E.MeshBuilder(), new E.Mesh(), corners.length];
  builder.AddFacesToMesh(mesh, count / 3, Uint32Array.from(corners.keys()));
  const floats = (role, width, name) => builder.AddFloatAttribute(mesh, role, count, width, Float32Array.from(corners.flatMap((c) => c[name])));
  floats(E.POSITION, 3, "position");
  if (!positionsOnly) {
    floats(E.NORMAL, 3, "normal");
    floats(E.TEX_COORD, 2, "uv");
    builder.AddUInt16Attribute(mesh, E.GENERIC, count, 1, Uint16Array.from(corners, (c) => c.number));
  }
  if (metadata) {
    const entries = new E.Metadata();
    new E.MetadataBuilder().AddStringEntry(entries, "note", "long ".repeat(40));
    builder.AddMetadataToMesh(mesh, entries);
    builder.SetMetadataForAttribute(mesh, 0, entries);
  }
  const [encoder, out] = [new E.Encoder(), new E.DracoInt8Array()];
  encoder.SetSpeedOptions(speed, speed);
  encoder.SetAttributeQuantization(E.POSITION, 12);
  encoder.SetAttributeQuantization(E.NORMAL, 10);
  if (quantize) encoder.SetAttributeQuantization(E.TEX_COORD, 10);
  return Int8Array.from({ length: encoder.EncodeMeshToDracoBuffer(mesh, out) }, (_, i) => out.GetValue(i));
}

function digest(data) {
  const [decoder, mesh, hash] = [new D.Decoder(), new D.Mesh(), createHash("sha256")];
  decoder.DecodeArrayToMesh(data, data.length, mesh);
  const add = (size, fill) => {
    const at = D._malloc(size);
    fill(size, at);
    hash.update(D.HEAPU8.subarray(at, at + size));
  };
  add(12 * mesh.num_faces(), (size, at) => decoder.GetTrianglesUInt32Array(mesh, size, at));
  for (let id = 0; id < mesh.num_attributes(); id++) {
    const a = decoder.GetAttributeByUniqueId(mesh, id);
    add(mesh.num_points() * a.byte_stride(), (size, at) => decoder.GetAttributeDataArrayForAllPoints(mesh, a, a.data_type(), size, at));
  }
  return hash.digest("hex");
}

const digests = {};
for (const [name, options] of Object.entries({
  "speed0.drc": { speed: 0 },
  "speed0_positions.drc": { speed: 0, positionsOnly: true },
  "speed3.drc": { speed: 3 },
  "speed5_raw_uvs.drc": { speed: 5, quantize: false },
  "speed7_metadata.drc": { speed: 7, metadata: true },
  "speed10.drc": { speed: 10 },
})) {
  const data = encode(options);
  writeFileSync(new URL(name, import.meta.url), data);
  digests[name] = digest(data);
}
writeFileSync(new URL("reference.json", import.meta.url), JSON.stringify(digests, null, 2) + "\n");
