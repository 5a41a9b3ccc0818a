// The benchmark's rows, `{ figure, result, target?, met? }`, and the numbers in them.

export function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  const position = fraction * (sorted.length - 1);
  return (sorted[Math.floor(position)] + sorted[Math.ceil(position)]) / 2;
}

export const median = (values) => quantile(values, 0.5);

export const rounded = (value) => String(Number(value?.toPrecision(3)));
export const small = (value) => value?.toExponential(1) ?? "none";
export const time = (milliseconds) => (milliseconds < 1000 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds / 1000)} s`);

function judged(figure, value, unit, detail, target, met) {
  return { figure, result: `${rounded(value)}${unit}${detail ? ` (${detail})` : ""}`, target: target + unit, met };
}

export const atLeast = (figure, value, limit, unit, detail) => judged(figure, value, unit, detail, `≥ ${limit}`, value >= limit);
export const atMost = (figure, value, limit, unit, detail) => judged(figure, value, unit, detail, `≤ ${limit}`, value <= limit);

export function markdown(rows) {
  const cells = rows.map(({ section, figure, result, target = "", met }, k) => [
    rows[k - 1]?.section === section ? "" : `\`${section}\``,
    figure,
    result,
    target,
    { true: "yes", false: "**no**" }[met] ?? "",
  ]);
  const header = ["Section", "Figure", "Result", "Target", "Met"];
  const widths = header.map((_, column) => Math.max(...[header, ...cells].map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...cells].map(line).join("\n");
}
