// The paper's eight cases: its figures, ours by its method, and ours stabilised.
import { errors } from "../harness/errors.js";
import { CASES, paperCase } from "./cases.js";
import { small, time } from "./table.js";

export async function* paper(lab) {
  for (const name of CASES) {
    const { published, text, stabilised, points, exact } = paperCase(name);
    const [key, label] = published.mse ? ["mse", "MSE"] : ["residual", "residual"];
    yield { figure: `Case ${name}: the paper's figures`, result: `${label} ${small(published[key])}, ${time(1000 * published.seconds)}` };
    for (const [method, problem] of [["ours, as published", text], ["ours, stabilised", stabilised]]) {
      const report = await lab.solve(problem, points);
      const found = { ...report, ...errors(report.values, points.map((point) => exact(...point))) };
      yield {
        figure: `Case ${name}: ${method}`,
        result: `${label} ${small(found[key])}, error ${small(found.error)}, ${found.kernels} kernels, ${time(found.milliseconds)}`,
      };
    }
  }
}
