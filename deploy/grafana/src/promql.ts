// The ways in which the series of several processes become one.

/** A metric of the chosen Weir. */
export function series(metric: string, filter?: string): string {
  return `${metric}{job=~"$job"${filter === undefined ? "" : `, ${filter}`}}`;
}

function over(operator: "sum" | "max" | "min", expr: string, labels: string[]): string {
  return labels.length === 0 ? `${operator}(${expr})` : `${operator} by (${labels.join(", ")}) (${expr})`;
}

/** For what each process has a share of. */
export function sum(expr: string, ...labels: string[]): string {
  return over("sum", expr, labels);
}

/** For what several processes measure alike, or a standby reports as 0. */
export function max(expr: string, ...labels: string[]): string {
  return over("max", expr, labels);
}

export function min(expr: string, ...labels: string[]): string {
  return over("min", expr, labels);
}

export function rate(counter: string, ...labels: string[]): string {
  return sum(`rate(${counter}[$__rate_interval])`, ...labels);
}

/** How much a counter has grown in the time that the dashboard shows. */
export function total(counter: string): string {
  return `round(${sum(`increase(${counter}[$__range])`)})`;
}

export function quantile(share: number, histogram: string, ...labels: string[]): string {
  return `histogram_quantile(${share}, ${rate(series(`${histogram}_bucket`), ...labels, "le")})`;
}
