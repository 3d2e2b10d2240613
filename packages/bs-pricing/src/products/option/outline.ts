import type { ContractEvent } from "../../contract/event";
import type { Band, BandTable, Outline, OutlineEvent, Watch } from "../../contract/outline";
import type { Payoff } from "../payoffs/payoff";
import { type Barrier, liveState, type Rights } from "./terms";

/** An option's events, with its barriers' tests and without them. */
interface Events {
  readonly complete: readonly ContractEvent[];
  readonly untested: readonly ContractEvent[];
}

/** An option with its barriers as one watch. Barriers on dates that cannot be one stay in the events. */
export function outlineOf(terms: Rights, { vanilla }: Payoff, { complete, untested }: Events): Outline | undefined {
  const barriers = (terms.barriers ?? []).filter(({ monitoringTimes }) => monitoringTimes?.length !== 0);
  const withTable = (events: readonly ContractEvent[]): OutlineEvent[] =>
    events.map((event) =>
      vanilla && event.time === terms.maturity ? { ...event, table: () => settlementTable(terms, vanilla) } : event,
    );
  if (barriers.length === 0) return { events: withTable(untested) };
  const watch = watchOf(terms, barriers);
  if (watch) return { events: withTable(untested), watch };
  if (barriers.some(({ monitoringTimes }) => !monitoringTimes)) return undefined;
  const testedAtMaturity = barriers.some(({ monitoringTimes }) => monitoringTimes?.includes(terms.maturity));
  return { events: testedAtMaturity ? complete : withTable(complete) };
}

function watchOf(terms: Rights, barriers: readonly Barrier[]): Watch | undefined {
  const [times, live] = [barriers[0].monitoringTimes, liveState(terms)];
  if (barriers.some(({ monitoringTimes }) => monitoringTimes?.join() !== times?.join())) return undefined;
  // An American holder exercises an instant before such a date, so the knock-out pays no fixed amount.
  if (times && !live && terms.exercise === "american") return undefined;
  return {
    times: times ?? "continuous",
    trigger: { barriers: barriers.map(({ asset, direction, level }) => ({ asset, direction, level })) },
    becomes: live ? [{ state: live }, undefined] : [{ amount: terms.rebate ?? 0 }],
  };
}

function settlementTable(terms: Rights, { level, type, strike }: NonNullable<Payoff["vanilla"]>): BandTable {
  const live = liveState(terms);
  const carried = new Array<number>(live + 1).fill(0);
  const band = (from: number, cash: number, slope: number): Band => ({ from, cash, slope, carried });
  const option =
    type === "call"
      ? [band(-Infinity, 0, 0), band(strike, -strike, 1)]
      : [band(-Infinity, strike, -1), band(strike, 0, 0)];
  return { level, bands: live ? [[band(-Infinity, terms.rebate ?? 0, 0)], option] : [option] };
}
