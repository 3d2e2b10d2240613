import type { Settings } from "../settings";
import { Interruption } from "../task";
import type { Values } from "../types";

/** The function returned NaN, an infinity, or something that is no number. */
export class NonFiniteValueError extends Error {
  override readonly name = "NonFiniteValueError";

  constructor(
    readonly value: unknown,
    /** Where: the entry's multi-index, or for a function on a box the point's coordinates. */
    readonly at: readonly number[],
    noun: "index" | "point" = "index",
  ) {
    super(`The function returned ${String(value)} at ${noun} [${at.join(", ")}]. It must be finite everywhere.`);
  }
}

/** Copies what the user's function returned, which must be `count` finite numbers. */
export function checkedValues(
  values: Values,
  count: number,
  placeOf: (position: number) => ArrayLike<number>,
  noun?: "index" | "point",
): Float64Array {
  if (values?.length !== count) {
    const given = typeof values?.length === "number" ? `${values.length} values` : String(values);
    const mend = typeof values === "number" ? " Wrap a function of one point in pointwise()." : "";
    throw new TypeError(
      `The function was given ${count} points and returned ${given}, not one value per point.${mend}`,
    );
  }
  for (let position = 0; position < count; position++) {
    if (!Number.isFinite(values[position])) {
      throw new NonFiniteValueError(values[position], Array.from(placeOf(position)), noun);
    }
  }
  return new Float64Array(values);
}

/** Keeps a run within its budget, and remembers the scale of what it has seen. */
export class Meter {
  calls = 0;
  /** The size of the largest value seen. */
  largest = 0;
  private readonly deadline: number;

  constructor(private readonly limits: Pick<Settings, "budget" | "signal">) {
    this.deadline = performance.now() + 1000 * limits.budget.seconds;
  }

  /** Interrupts the run unless it may compute `count` more entries. */
  require(count: number): void {
    if (this.limits.signal?.aborted) throw new Interruption("aborted");
    if (this.calls + count > this.limits.budget.calls) throw new Interruption("max-calls");
    if (performance.now() >= this.deadline) throw new Interruption("max-seconds");
  }

  spend(count: number): void {
    this.require(count);
    this.calls += count;
  }

  see(values: Float64Array): Float64Array {
    let { largest } = this;
    for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) > largest) largest = Math.abs(values[at]);
    this.largest = largest;
    return values;
  }
}
