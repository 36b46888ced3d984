// Prints each change from one contract to another that would break its users: node breaking-changes.js BEFORE AFTER
// A contract is an OpenAPI document, or JSON Schemas by message name.
import { readFileSync } from "node:fs";
import { apiCompare } from "api-smart-diff";

const [before, after] = process.argv.slice(2).map((file) => JSON.parse(readFileSync(file, "utf8")));

// During an upgrade old replicas read new messages and new ones read old, so only a new optional property is safe.
const breaksMessage = ({ action, path }) => (action !== "add" ? !path.includes("description") : path.includes("required") || path.at(-2) !== "properties");

// A new value of an enum breaks a strict client, so each is listed here. These two are sent only about a plant whose
// mapping or files need them, and which the release could not read.
const newValues = ["atmosphericPressure", "yearFirst"];
const isNewValue = ({ action, path, after }) => action === "add" && path.includes("enum") && newValues.includes(after);

const breaks = before.openapi
  ? apiCompare(before, after).diffs.filter(({ type }) => type === "breaking")
  : Object.keys(before).flatMap((name) => apiCompare(before[name], after[name] ?? {}).diffs.filter(breaksMessage).map((diff) => ({ ...diff, path: [name, ...diff.path] })));
for (const { action, path } of breaks.filter((diff) => !isNewValue(diff))) console.log(`${action} ${path.join("/")}`);
