import { ACCURACY, type Case } from "./cases";
import { chargeForDeltas, chargeForPrice, chargeForScenarios, deltaScale, scenarioScale } from "./charge";
import { timeOurs, type OurAnswer } from "./ours";
import { timePeerScenarios, timePeerToday, type PeerAnswer } from "./peer";
import type { Figure, Study } from "./study";
import type { Answer } from "./timed";

/** The worst of some figures' errors, and of their references' uncertainties, relative as their accuracy is. */
export interface Check {
  readonly name: string;
  readonly accuracy: number;
  readonly ourError: number;
  readonly peerError: number;
  readonly uncertainty: number;
}

export interface Comparison {
  readonly work: string;
  readonly assets: number;
  /** The least ratio of the peer's time to ours that we aim for. */
  readonly target: number;
  readonly ours: Omit<OurAnswer, "prices" | "deltas">;
  readonly peer: Omit<PeerAnswer, "prices" | "deltas">;
  readonly checks: readonly Check[];
}

const TARGETS = { deltas: 50, price: 0.5, scenarios: 100 };

/** References, with what their errors are relative to, and where an answer holds the same figures. */
interface Checked {
  readonly name: string;
  readonly accuracy: number;
  readonly references: readonly Figure[];
  readonly scales: readonly number[];
  readonly field: "prices" | "deltas";
}

export function compare({ note, scenarios }: Case, study: Study, budget: number): Comparison[] {
  const { price, deltas, scenarioPrices } = checkedFigures(study);
  const row = (work: string, target: number, ours: OurAnswer, peer: PeerAnswer, checked: Checked[]): Comparison => ({
    work,
    assets: note.market.spots.length,
    target,
    ours: { seconds: ours.seconds, converged: ours.converged, method: ours.method, peakMegabytes: ours.peakMegabytes },
    peer: { seconds: peer.seconds, charge: peer.charge },
    checks: checked.map((each) => checkOf(each, ours, peer)),
  });
  // A price always comes with its Greeks, so one run serves two rows.
  const today = timeOurs({ note, budget });
  const peerDeltas = timePeerToday(note, (level) => chargeForDeltas(study, level));
  const peerPrice = timePeerToday(note, (level) => chargeForPrice(study, level));
  const surface = timeOurs({ note, scenarios, budget });
  const peerScenarios = timePeerScenarios(note, scenarios, (level) => chargeForScenarios(study, level));
  return [
    row("Price and deltas", TARGETS.deltas, today, peerDeltas, [price, deltas]),
    row("Price alone", TARGETS.price, today, peerPrice, [price]),
    row(`${scenarios.length.toLocaleString("en-US")} scenarios`, TARGETS.scenarios, surface, peerScenarios, [
      scenarioPrices,
    ]),
  ];
}

function checkedFigures(study: Study): Record<"price" | "deltas" | "scenarioPrices", Checked> {
  const { price, deltas, scenarios } = study;
  return {
    price: { name: "price", accuracy: ACCURACY.price, references: [price], scales: [price.value], field: "prices" },
    deltas: {
      name: "deltas",
      accuracy: ACCURACY.delta,
      references: deltas,
      scales: deltas.map(() => deltaScale(study)),
      field: "deltas",
    },
    scenarioPrices: {
      name: "scenarios",
      accuracy: ACCURACY.price,
      references: scenarios,
      scales: scenarios.map((scenario) => scenarioScale(study, scenario)),
      field: "prices",
    },
  };
}

function checkOf({ name, accuracy, references, scales, field }: Checked, ours: Answer, peer: Answer): Check {
  const worst = (errors: readonly number[]): number =>
    Math.max(...errors.map((error, k) => Math.abs(error) / scales[k]));
  const errorOf = (answer: Answer): number =>
    worst(references.map(({ value }, k) => (answer[field]?.[k] ?? NaN) - value));
  const uncertainty = worst(references.map((reference) => reference.uncertainty));
  return { name, accuracy, ourError: errorOf(ours), peerError: errorOf(peer), uncertainty };
}
