import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, PointFunction } from "../../contract/event";
import { excess } from "../../contract/smoothing";
import { accumulate } from "../../numerics/vectors";
import type { Level, Payoff } from "./payoff";

/** A call or a put on a level. */
export function struck(level: Level, type: "call" | "put"): Payoff {
  const spare = createScratch();

  /** Leaves what the holder receives in `out`, and returns what the holder gives up. */
  function exchange(cell: Cell): (...batch: Parameters<PointFunction>) => Float64Array {
    const legs = level.legs(cell);
    return (points, out) => {
      const given = spare(points.count);
      if (type === "call") legs(points, out, given);
      else legs(points, given, out);
      return given;
    };
  }

  return {
    exerciseValue(cell) {
      const legs = exchange(cell);
      return (points, out) => {
        const given = legs(points, out);
        accumulate(out, -1, given, points.count);
      };
    },
    settlement(cell) {
      const [legs, widthsOf] = [exchange(cell), level.widths(cell)];
      return (points, out) => {
        const given = legs(points, out);
        const widths = spare(points.count, 1);
        if (type === "call") widthsOf(points, out, given, widths);
        else widthsOf(points, given, out, widths);
        for (let point = 0; point < points.count; point++) out[point] = excess(out[point], given[point], widths[point]);
      };
    },
    shape: { ...level.shape(type), nonnegative: true },
  };
}
