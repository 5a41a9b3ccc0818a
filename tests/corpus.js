// Solves a folder of reference cases through `window.kapi` in Chromium: `cargo xtask corpus DIR`.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { errors } from "./harness/errors.js";
import { launchChromium, ready, settled } from "./harness/programs.js";
import { serve } from "./harness/server.js";

const MOST_SECONDS = 60;

function readCases() {
  const options = { issue: { type: "string" }, id: { type: "string", default: "" } };
  const { values: filter, positionals: [folder] } = parseArgs({ options, allowPositionals: true });
  return readdirSync(folder)
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")))
    .filter(({ id, issue }) => id.includes(filter.id) && (filter.issue?.split(",").includes(`${issue}`) ?? true));
}

/** The report, `{ refusal }` for a fault in the text, or `{ failure }`. */
function solve(page, { text, points }) {
  return page.evaluate(
    ([text, points, seconds]) =>
      Promise.race([
        kapi.solve(text, points).catch(({ message, line }) => (line >= 1 ? { refusal: message } : { failure: message })),
        new Promise((resolve) => setTimeout(resolve, 1000 * seconds, { failure: `no answer within ${seconds} s` })),
      ]),
    [text, points, MOST_SECONDS],
  );
}

/** Why a case fails, if it does. Each comparison is written so that NaN fails it. */
function fault(reference, report, { error, mse }) {
  const { expect, text, tolerance } = reference;
  if (report.failure) return report.failure;
  if (report.refusal) {
    const expected = expect === "flag" || (expect === "refuse" && new RegExp(reference.message, "i").test(report.refusal));
    return expected ? undefined : `refused: ${report.refusal}`;
  }
  if (expect === "refuse") return "not refused";

  const resolved = report.verdict === "resolved";
  if (expect === "flag") return resolved ? "not flagged" : undefined;
  const promised = Number(/tolerance\s*:\s*([\d.e+-]+)/i.exec(text)?.[1] ?? (Array.isArray(report.partitions) ? 1e-6 : 1e-4));
  if (resolved && !(error <= 10 * promised)) return "resolved, but wrong";
  if (expect === "stretch" && !resolved) return undefined;

  const automatic = !/partitions[^:\n;]*:/i.test(text) || /:\s*auto/i.test(text);
  if (automatic && !resolved) return "automatic, but not resolved";
  const limits = [
    ["error", error, tolerance],
    ["kernels", report.kernels, reference.maxKernels],
    ["residual", report.residual, reference.maxResidual],
    ["mean squared error", mse, reference.maxMse],
  ];
  const broken = limits.find(([, value, limit]) => limit !== undefined && !(value <= limit));
  return broken && `${broken[0]} ${broken[1]} is above ${broken[2]}`;
}

const cases = readCases();
const [site, browser] = await Promise.all([serve(), launchChromium()]);
const page = await browser.newPage();
let [failed, needsLoading] = [0, true];
for (const reference of cases) {
  if (needsLoading) await page.goto(site.url).then(() => ready(page)).then(() => settled(page));
  const start = performance.now();
  const report = await solve(page, reference);
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  const measured = report.values && reference.values ? errors(report.values, reference.values) : {};
  const why = fault(reference, report, measured);
  const figures = `${(report.verdict ?? "refused").padEnd(16)}${(measured.error?.toExponential(1) ?? "").padEnd(9)}${seconds.padStart(6)} s`;
  console.log(`${why ? "FAIL" : "ok  "} ${reference.id.padEnd(36)} ${reference.expect.padEnd(8)} ${figures}  ${why ?? ""}`);
  failed += why ? 1 : 0;
  // A call that is still running would hold up the next.
  needsLoading = Boolean(report.failure);
}
await browser.close();
site.close();
console.log(`chromium: ${cases.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || cases.length === 0 ? 1 : 0;
