// Writes one skinned, morphed and animated sheet beside it: plain, and compressed.
// Needs the npm packages @gltf-transform/core, @gltf-transform/extensions, draco3d
// and meshoptimizer. lost_normals.glb needs draco3d 1.5.7, which made all of these.
import { writeFileSync } from "node:fs";
import { Document, NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import draco3d from "draco3d";
import { MeshoptEncoder } from "meshoptimizer";

await MeshoptEncoder.ready;
const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({
  "draco3d.encoder": await draco3d.createEncoderModule({}),
  "meshopt.encoder": MeshoptEncoder,
});

function sheet({ morph = true, integerNormals = false }) {
  const doc = new Document();
  const buffer = doc.createBuffer();
  const accessor = (type, array) => doc.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  const vertices = (type, Numbers, value) => accessor(type, Numbers.from(Array.from({ length: 16 }, (_, i) => value(i % 4, i >> 2)).flat()));
  const normal = (x) => [Math.sin(x), 0, Math.cos(x)];
  const primitive = doc.createPrimitive()
    .setIndices(accessor("SCALAR", Uint16Array.from([0, 1, 2, 4, 5, 6, 8, 9, 10].flatMap((i) => [i, i + 1, i + 5, i, i + 5, i + 4]))))
    .setAttribute("POSITION", vertices("VEC3", Float32Array, (x, y) => [x, y, (x * y) / 4]))
    .setAttribute("NORMAL", integerNormals
      ? vertices("VEC3", Int8Array, (x) => normal(x).map((v) => 127 * v)).setNormalized(true)
      : vertices("VEC3", Float32Array, normal))
    .setAttribute("TEXCOORD_0", vertices("VEC2", Float32Array, (x, y) => [x / 3, 1 - y / 3]))
    .setAttribute("COLOR_0", vertices("VEC4", Uint8Array, (x, y) => [80 * x, 60 * y, 9, 255]).setNormalized(true))
    .setAttribute("JOINTS_0", vertices("VEC4", Uint8Array, (x) => [x % 2, 1 - (x % 2), 0, 0]))
    .setAttribute("WEIGHTS_0", vertices("VEC4", Float32Array, (x, y) => [(y + 1) / 5, (4 - y) / 5, 0, 0]))
    .setAttribute("_HEAT", vertices("SCALAR", Float32Array, (x, y) => x - y / 2));
  if (morph) primitive.addTarget(doc.createPrimitiveTarget().setAttribute("POSITION", vertices("VEC3", Float32Array, (x, y) => [0, 0, x + 4 * y])));

  const joints = [doc.createNode(), doc.createNode()];
  const mesh = doc.createMesh().addPrimitive(primitive).setWeights(morph ? [0.5] : []);
  const node = doc.createNode().setMesh(mesh).setSkin(doc.createSkin().addJoint(joints[0]).addJoint(joints[1]));
  doc.createScene().addChild(node).addChild(joints[0]).addChild(joints[1]);
  const sampler = doc.createAnimationSampler()
    .setInput(accessor("SCALAR", Float32Array.of(0, 1)))
    .setOutput(accessor("VEC4", Float32Array.of(0, 0, 0, 1, 0.6, 0, 0, 0.8)));
  doc.createAnimation().addSampler(sampler)
    .addChannel(doc.createAnimationChannel().setSampler(sampler).setTargetNode(joints[1]).setTargetPath("rotation"));
  return doc;
}

async function save(name, contents, extension, options) {
  const doc = sheet(contents);
  if (extension) doc.createExtension(extension).setRequired(true).setEncoderOptions(options);
  writeFileSync(new URL(name, import.meta.url), await io.writeBinary(doc));
}

const thorough = { encodeSpeed: 0, decodeSpeed: 0 };
await save("plain.glb", {});
await save("draco_sequential.glb", {}, KHRDracoMeshCompression, thorough); // as it has a morph target
await save("draco_edgebreaker.glb", { morph: false }, KHRDracoMeshCompression, thorough);
await save("lost_normals.glb", { morph: false, integerNormals: true }, KHRDracoMeshCompression, thorough);
await save("meshopt.glb", {}, EXTMeshoptCompression, { method: EXTMeshoptCompression.EncoderMethod.FILTER });
