// Generates a TypeScript client from an OpenAPI document, compiles buyer.ts against it, and runs that:
// node generated-client.js DOCUMENT
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const peers = dirname(fileURLToPath(import.meta.url));
const document = process.argv[2];
const folder = dirname(document);
const run = (program, ...options) =>
  execFileSync(join(peers, "node_modules/.bin", program), options, { cwd: folder, encoding: "utf8" });

symlinkSync(join(peers, "node_modules"), join(folder, "node_modules"));
writeFileSync(join(folder, "package.json"), '{"type": "module"}');
copyFileSync(join(peers, "buyer.ts"), join(folder, "buyer.ts"));
run("openapi-typescript", document, "--output", "ostwald.ts");
run("tsc", "--strict", "--target", "es2022", "--module", "nodenext", "--skipLibCheck", "buyer.ts");

const { reductions } = await import(join(folder, "buyer.js"));
const server = JSON.parse(readFileSync(document, "utf8")).servers[0].url;
for (const line of await reductions(server, process.env.OSTWALD_TOKEN)) console.log(line);
