import { splicedBands, transitionOf } from "../../contract/bands";
import type { Contract } from "../../contract/contract";
import type { ContinuousBarrier, ContractEvent, Discounting } from "../../contract/event";
import { contractOf } from "../../contract/features";
import { justBelow } from "../../contract/level";
import type { BandTable, OutlineEvent, Trigger, Watch } from "../../contract/outline";
import { shapeOf } from "./shape";
import { only, type States, statesOf } from "./states";
import { levelOf, observationTable } from "./table";
import { type AutocallableTerms, lastObservation } from "./terms";

/** An event before it has its transition. */
type Dated = Required<Omit<OutlineEvent, "on">>;

/** A note as one table per observation, and a watch for its knock-in. Its events are made from those alone. */
export function compileNote(terms: AutocallableTerms, spots: readonly number[]): Contract {
  const { creditSpread = 0 } = terms;
  const states = statesOf(terms);
  const observations = terms.observationTimes.map((time, at): Dated => {
    const paymentTime = terms.paymentTimes?.[at] ?? time;
    const survival = Math.exp(-creditSpread * paymentTime);
    return {
      time,
      paymentTime,
      table: (model) => observationTable(terms, states, at, survival * model.discount(time, paymentTime)),
    };
  });
  const watch = watchOf(terms, states);
  const complete =
    watch && watch.times !== "continuous" ? withKnockIns(terms, states, observations, watch.times) : observations;
  const on =
    ({ table }: Dated): ContractEvent["on"] =>
    (cell, model) =>
      transitionOf(table(model), cell, spots);
  return contractOf({
    maturity: lastObservation(terms),
    size: terms.notional,
    states: states.count,
    events: complete.map((event) => ({ time: event.time, paymentTime: event.paymentTime, on: on(event) })),
    barriers: watch ? barriersOf(watch) : [],
    ...(creditSpread !== 0 && { creditSpread }),
    shape: shapeOf(terms),
    outline: { events: observations.map((event) => ({ ...event, on: on(event) })), watch },
  });
}

function watchOf(terms: AutocallableTerms, { onKnockIn }: States): Watch | undefined {
  const { knockInTimes } = terms;
  if (!onKnockIn || !knockInTimes) return undefined;
  return {
    times: knockInTimes === "continuous" ? knockInTimes : [...new Set([...knockInTimes, lastObservation(terms)])],
    trigger: triggerOf(terms),
    becomes: onKnockIn.map((state) => (state === undefined ? undefined : { state })),
  };
}

function triggerOf(terms: AutocallableTerms): Trigger {
  const [level, { initialLevels, knockInLevel }] = [levelOf(terms), terms];
  if (level.kind !== "min") return { level, below: knockInLevel };
  // A spot on a barrier touches it, but a note knocks in only below its level.
  return {
    barriers: initialLevels.map((initial, asset) => ({
      asset,
      direction: "down",
      level: justBelow(knockInLevel * initial),
    })),
  };
}

/** A contract's barriers are continuous, on single assets, and act on state 0 alone. */
function barriersOf({ times, trigger, becomes: [value, ...others] }: Watch): ContinuousBarrier[] {
  if (times !== "continuous" || !("barriers" in trigger) || !value || others.some(Boolean)) return [];
  return trigger.barriers.map((barrier) => ({ ...barrier, value }));
}

/** The observations and the knock-in dates together, with the knock-in test in the table of each of those. */
function withKnockIns(
  terms: AutocallableTerms,
  { count, onKnockIn = [] }: States,
  observations: readonly Dated[],
  times: readonly number[],
): Dated[] {
  const unchanged = (): BandTable => ({
    level: levelOf(terms),
    bands: onKnockIn.map((_, state) => [{ from: -Infinity, cash: 0, slope: 0, carried: only(state, count) }]),
  });
  const tested = (table: BandTable): BandTable => ({
    ...table,
    bands: onKnockIn.map((knocked, state) =>
      knocked === undefined
        ? table.bands[state]
        : splicedBands(table.bands[knocked], terms.knockInLevel, table.bands[state]),
    ),
  });
  const events = new Map(observations.map((event) => [event.time, event]));
  for (const time of times) {
    const event = events.get(time) ?? { time, paymentTime: time, table: unchanged };
    events.set(time, { ...event, table: (model: Discounting) => tested(event.table(model)) });
  }
  return [...events.values()].sort((a, b) => a.time - b.time);
}
