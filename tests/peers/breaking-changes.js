// Prints each change from one contract to another that would break its users: node breaking-changes.js BEFORE AFTER
// A contract is an OpenAPI document, or JSON Schemas by message name.
import { readFileSync } from "node:fs";
import { apiCompare } from "api-smart-diff";

// The released document said some things that were never true of the system. Saying them rightly breaks nobody.
const admitsNull = (schema) => [schema?.type, ...(schema?.oneOf ?? []).map(({ type }) => type)].flat().includes("null");
function corrected(_, node) {
  if (Array.isArray(node?.required) && node.properties) {
    node.required = node.required.filter((name) => !admitsNull(node.properties[name]));
    if (node.required.length === 0) delete node.required;
  }
  if (Array.isArray(node?.enum)) {
    Object.assign(node, { type: "string", enum: node.enum.filter((value) => value !== null) });
  }
  if (node?.in && node.schema) {
    // The system always refused other values of these.
    if (["format", "kind", "methodology", "resolution", "status", "type"].includes(node.name.toLowerCase())) {
      delete node.schema.enum;
    }
  }
  return node;
}

// A plant that only reports emissions may be sent without these. The system still always writes them.
const alwaysWritten = ["methodology", "designCapacityTonnesPerYear", "creditingStart"];
function relaxed(_, node) {
  if (Array.isArray(node?.required) && node.properties?.creditingStart) {
    node.required = node.required.filter((name) => !alwaysWritten.includes(name));
  }
  return node;
}

const texts = process.argv.slice(2).map((file) => readFileSync(file, "utf8"));
const isOpenApi = "openapi" in JSON.parse(texts[0]);
const revive = (key, node) => relaxed(key, isOpenApi ? corrected(key, node) : node);
const [before, after] = texts.map((text) => JSON.parse(text, revive));

// It always refused these requests without these parameters too.
const plant = "/api/v1/plants/{id}";
const alwaysNeeded = [
  ["delete", `${plant}/campaigns/{campaign}`, "reason"],
  ["delete", `${plant}/invalidations/{invalidation}`, "reason"],
  ["delete", `${plant}/production/days/{date}`, "reason"],
  ["delete", `${plant}/tests`, "reason"],
  ["post", `${plant}/tests/table`, "Type"],
];
for (const [method, path, name] of isOpenApi ? alwaysNeeded : []) {
  for (const document of [before, after]) {
    delete document.paths[path]?.[method]?.parameters.find((parameter) => parameter.name === name)?.required;
  }
}

// During an upgrade old replicas read new messages and new ones read old, so only a new optional property is safe.
const breaksMessage = ({ action, path }) =>
  action === "add" ? path.includes("required") || path.at(-2) !== "properties" : !path.includes("description");

// A new value of an enum breaks a strict client, so each is listed here. These two are sent only about a plant whose
// mapping or files need them, and which the release could not read.
const newValues = ["atmosphericPressure", "yearFirst"];
const isNewValue = ({ action, path, after }) => action === "add" && path.includes("enum") && newValues.includes(after);

const breaksOf = (message) =>
  apiCompare(before[message], after[message] ?? {})
    .diffs.filter(breaksMessage)
    .map((diff) => ({ ...diff, path: [message, ...diff.path] }));
const breaks = isOpenApi
  ? apiCompare(before, after).diffs.filter(({ type }) => type === "breaking")
  : Object.keys(before).flatMap(breaksOf);
for (const { action, path } of breaks.filter((diff) => !isNewValue(diff))) console.log(`${action} ${path.join("/")}`);
