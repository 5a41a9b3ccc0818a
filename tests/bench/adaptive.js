// Finding the partitions: the optimiser beside random search, and `auto` alone and beside solve_bvp.
import { errors } from "../harness/errors.js";
import { linePoints } from "./cases.js";
import { FRAME } from "./lab.js";
import { atLeast, atMost, median, small, time } from "./table.js";

export async function* optimiser(lab) {
  const worker = await lab.worker();
  for (const [end, sign] of [["right", "-"], ["left", "+"]]) {
    const text = `u' ${sign} 1e-6*u'' = 0; u(0) = 0; u(1) = 1; x in [0, 1]; partitions: 0.5, 0.5; N: 60`;
    const medians = [];
    for (const random of [false, true]) {
      const best = [];
      for (let seed = 0; seed < 10; seed++) best.push(await worker.call("measure_search", text, 40, seed, random));
      medians.push(median(best));
    }
    yield {
      figure: `Layer of 1e-6 on the ${end}: median best estimate`,
      result: `${small(medians[0])}; random search ${small(medians[1])}`,
      target: "below random",
      met: medians[0] < medians[1],
    };
  }
}

/** The linear problems of Cash's test set with layers, turning points and waves, each mild and hard. */
const STIFF = [
  ["eps*u'' = u; u(0) = 1; u(1) = 0", 1e-3, 1e-8],
  ["eps*u'' = u'; u(0) = 1; u(1) = 0", 1e-2, 1e-6],
  ["eps*u'' + u' = (1 + eps)*u; u(-1) = 1 + exp(-2); u(1) = 1 + exp(-2 - 2/eps)", 1e-2, 1e-6],
  ["eps*u'' + x*u' + pi*(eps*pi*cos(pi*x) + x*sin(pi*x)) = 0; u(-1) = -2; u(1) = 0", 1e-2, 1e-6],
  ["(eps + x^2)*u'' + 4*x*u' = -2*u; u(-1) = u(1) = 1/(1 + eps)", 1e-2, 1e-6],
  ["u - eps*u'' = (1 + eps*pi^2)*cos(pi*x); u(-1) = u(1) = -1", 1e-3, 1e-8],
  ["u - eps*u'' = (1 + eps*pi^2)*cos(pi*x); u(-1) = u(1) = exp(-2/sqrt(eps))", 1e-3, 1e-8],
  ["4*eps^2*u'' = -pi^2*u; u(0) = 0; u(1) = sin(pi/(2*eps))", 0.11, 0.0011],
  ["u'' = -3*eps*u/(eps + x^2)^2; u(-0.1) = -0.1/sqrt(eps + 0.01); u(0.1) = 0.1/sqrt(eps + 0.01)", 1e-3, 1e-7],
  ["eps*u'' = x*u' - u; u(-1) = 1; u(1) = 2", 0.1],
  ["u'' = -exp(-((x - 0.31)/eps)^2)/eps; u(0) = u(1) = 0", 1e-4],
].flatMap(([problem, ...values]) => values.map((eps) => `${problem}; eps = ${eps}`));

export async function* automatic(lab) {
  const reports = [];
  for (const text of STIFF) reports.push(await lab.solve(text));
  const waits = reports.map((report) => report.waited);
  yield atMost(`${STIFF.length} stiff problems: median wait`, median(waits) / FRAME, 30, " frames", `${time(median(waits))}; longest ${time(Math.max(...waits))}`);
  yield atLeast("Of those, resolved", reports.filter((report) => report.verdict === "resolved").length, STIFF.length, "");
}

/** peers.py has the same problems as first-order systems, and their exact solutions. */
const CLASSICS = {
  Bratu: ["u'' + exp(u) = 0; u(0) = u(1) = 0", 0, 1],
  "Airy, 13 waves": ["u'' = x*u; u(-25) = LEFT; u(2) = RIGHT", -25, 2],
  "Boundary layer of 1e-3": ["u' = 1e-3*u''; u(0) = 0; u(1) = 1", 0, 1],
  "Boundary layer of 1e-7": ["u' = 1e-7*u''; u(0) = 0; u(1) = 1", 0, 1],
  "Interior layer of 1e-3": ["1e-6*u'' + 2*x*u' = 0; u(-1) = -1; u(1) = 1", -1, 1],
  "Allen–Cahn layer of 1e-2": ["1e-4*u'' = u^3 - u; u(0) = 0; u(1) = 1", 0, 1],
};

export async function* peers(lab) {
  for (const [name, [problem, lo, hi]] of Object.entries(CLASSICS)) {
    const points = linePoints(lo, hi);
    const theirs = lab.scipy("bvp", { name, lo, hi, points: points.flat() });
    const text = problem.replace("LEFT", theirs.ends[0]).replace("RIGHT", theirs.ends[1]);
    await lab.solve(text);
    const ours = await lab.solve(text, points);
    const [ourError, theirError] = [ours, theirs].map(({ values }) => errors(values, theirs.exact).error);
    const wins = [theirs.milliseconds < ours.waited && "faster", theirError < ourError && "more accurate"].filter(Boolean);
    const outcome = theirs.converged ? `SciPy is ${wins.join(" and ") || "slower and less accurate"}` : "SciPy does not converge";
    yield {
      figure: `${name}: ours; solve_bvp`,
      result: `${small(ourError)} in ${time(ours.waited)}; ${small(theirError)} in ${time(theirs.milliseconds)}. ${outcome}`,
    };
  }
}
