// Files that tests read and write.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./server.js";

/** A text file of the checkout. */
export const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** A new folder outside the checkout, removed when the process ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "kapi-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
