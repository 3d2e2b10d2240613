import type { Market } from "../market/market";
import type { Contract, Points, Wall } from "../contract/contract";
import { scheduleOf } from "../contract/schedule";
import { touches } from "../contract/today";

// The best of this many evenly spaced dates is within about (rT / 4096)² of the best of all dates.
const EXERCISE_DATES = 4096;

/** Every layer's value of holding on when nothing is random: each spot follows its forward, and the events are exact. */
export function certainValues(contract: Contract, market: Market, points: Points): Float64Array[] {
  const layers = (): Float64Array[] => Array.from({ length: contract.layers }, () => new Float64Array(points.count));
  const dates = Array.from({ length: EXERCISE_DATES }, (_, date) => (contract.maturity * date) / EXERCISE_DATES);
  const schedule = scheduleOf(contract, dates);
  const forwards = { count: points.count, spots: points.spots.map(() => new Float64Array(points.count)) };
  let [held, before] = [layers(), layers()];
  for (let date = schedule.length - 1; date >= 0; date--) {
    const [{ time, on }, earlier] = [schedule[date], schedule[date - 1]?.time ?? 0];
    forwards.spots.forEach((column, asset) => {
      const growth = Math.exp((market.rate - market.dividends[asset]) * time);
      for (let point = 0; point < points.count; point++) column[point] = points.spots[asset][point] * growth;
    });
    const [transition, discount] = [on([]), Math.exp(-market.rate * (time - earlier))];
    before.forEach((values, layer) => {
      transition(forwards, held, layer, values);
      for (let point = 0; point < points.count; point++) values[point] *= discount;
    });
    if (contract.walls.length > 0) knock(contract.walls, market, forwards, time - earlier, before);
    [held, before] = [before, held];
  }
  return held;
}

/** Replaces layer 0 wherever the path to `forwards` met a wall in the last `span` years. */
function knock(walls: readonly Wall[], market: Market, forwards: Points, span: number, values: Float64Array[]): void {
  for (let point = 0; point < forwards.count; point++) {
    let first = Infinity;
    for (const wall of walls) {
      const forward = forwards.spots[wall.asset][point];
      if (!touches(wall, forward)) continue;
      const ago = Math.log(forward / wall.level) / (market.rate - market.dividends[wall.asset]);
      const wait = ago >= 0 && ago < span ? span - ago : 0;
      if (wait >= first) continue;
      first = wait;
      values[0][point] =
        "layer" in wall.value ? values[wall.value.layer][point] : wall.value.amount * Math.exp(-market.rate * wait);
    }
  }
}
