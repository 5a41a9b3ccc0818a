// The paper's eight cases. Their texts and published figures are those of the page's examples.
import { read } from "../harness/files.js";

const { sin, cos, exp, hypot, atan2, PI } = Math;

export const EXAMPLES = JSON.parse(read("www/examples/index.json"));
export const exampleText = (file) => read(`www/examples/${file}.kapi`);

const even = (lo, hi, count) => Array.from({ length: count }, (_, k) => lo + ((hi - lo) * k) / (count - 1));

/** Even points, and points that crowd geometrically towards both ends and the middle. */
export function linePoints(lo, hi) {
  const steps = even(-9, -1, 200).map((power) => (hi - lo) * 10 ** power);
  const middle = (lo + hi) / 2;
  return [...even(lo, hi, 2001), ...steps.flatMap((step) => [lo + step, middle - step, middle + step, hi - step])].map((x) => [x]);
}

const WIDE = linePoints(-2 * PI, 2 * PI);
const SQUARE = even(0, 1, 101).flatMap((y) => even(0, 1, 101).map((x) => [x, y]));
const PETAL = SQUARE.filter(([x, y]) => hypot(x - 0.5, y - 0.5) < 0.33 + 0.1 * cos(5 * atan2(y - 0.5, x - 0.5)));

const wave = (exact) => ({ points: WIDE, exact, stabilised: "partitions: 0.5, 0.5; N: 100; k_sigma: 3" });
const layer = (partitions, exact) => ({ points: linePoints(0, 1), exact, stabilised: `partitions: ${partitions}; N: 80; k_sigma: 3` });
const plane = (points, k) => ({ points, exact: (x, y) => sin(k * PI * x) * cos(k * PI * y), stabilised: "partitions: 0.5, 0.5; N: 6; k_sigma: 2" });

const KNOWN = {
  1: wave((x) => sin(15 * x) / 15),
  2: wave((x) => -sin(15 * x) / 225),
  3: wave((x) => sin(x) + sin(15 * x)),
  4: plane(SQUARE, 6),
  5: plane(PETAL, 4),
  6: plane(PETAL, 5),
  "7A": layer("0.998, 0.002", (x) => exp((x - 1) / 1e-4)),
  "7B": layer("0.002, 0.998", (x) => 1 - x - exp(-x / 1e-4)),
};
export const CASES = Object.keys(KNOWN);

/** `text` has the paper's settings, and `stabilised` is the same problem with ours. */
export function paperCase(name) {
  const published = EXAMPLES.find((example) => example.paper?.case === name).paper;
  const text = exampleText(published.file);
  const problem = text.replace(/^(method|partitions|N|k_sigma|boundary \w+|sdf)\b[^:\n]*:.*$/gm, "");
  return { ...KNOWN[name], published, text, stabilised: `${problem}\n${KNOWN[name].stabilised}` };
}
