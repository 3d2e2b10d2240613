/**
 * A format for numbers that stand together: all get the same decimals, enough for `digits` significant digits of
 * the largest.
 */
export function formatLike(values: readonly number[], digits = 5): (value: number) => string {
  const largest = values.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
  const decimals = largest === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(largest)));
  if (decimals > 12) return (value) => value.toExponential(2);
  return (value) => value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

export function formatNumber(value: number, digits = 5): string {
  return formatLike([value], digits)(value);
}

export function formatPrice(price: number): string {
  return formatNumber(price, 7);
}

/** An input, shown as it was typed rather than as binary arithmetic left it. */
export function formatInput(value: number): string {
  return String(Number(value.toPrecision(10)));
}

/** A rate or a vol, such as "3.25%". */
export function formatPercent(share: number): string {
  return `${Number((100 * share).toFixed(4))}%`;
}

export function formatError(error: number): string {
  return error === 0 || !Number.isFinite(error) ? String(error) : error.toExponential(1);
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}

export function formatBytes(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Such as "12,500". It avoids `toLocaleString`, whose first call is slow. */
export function grouped(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "1 row" or "12,500 rows". */
export function count(amount: number, noun: string): string {
  return `${grouped(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}
