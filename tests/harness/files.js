// Files that tests read and write.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./server.js";

/** A text file of the checkout. */
export const read = (path) => readFileSync(join(ROOT, path), "utf8");

const made = [];
process.once("exit", () => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder outside the checkout, removed when the process ends. */
export function scratch() {
  made.push(mkdtempSync(join(tmpdir(), "kapi-")));
  return made.at(-1);
}
