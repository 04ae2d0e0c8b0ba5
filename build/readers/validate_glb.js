// Prints what Khronos's validator finds wrong with a .glb file, and how many triangles it has.
const fs = require("fs");
const { validateBytes } = require("gltf-validator");

validateBytes(new Uint8Array(fs.readFileSync(process.argv[2]))).then(({ issues, info }) => {
  const problems = issues.messages.filter(({ severity }) => severity <= 1).map(({ pointer, message }) => `${pointer}: ${message}`);
  console.log(JSON.stringify({ facts: { problems: problems.join("; "), triangles: String(info.totalTriangleCount) } }));
});
