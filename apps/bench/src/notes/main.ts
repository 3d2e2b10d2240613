// Compares with the compiled quasi-Monte Carlo pricer on skewed notes. `--recompute` repeats its long runs first.
import { parseArgs } from "node:util";
import { publish, quick } from "../harness";
import { demandPricer } from "../note-pricer/build";
import { CASES, CHECKED_SCENARIOS, type Case } from "./cases";
import { compare } from "./compare";
import { readStudy, saveStudy } from "./saved-studies";
import { studyOf, type Study } from "./study";
import { detailTable, speedTable } from "./tables";

/** `solver.budget`. Four solves that all use it up still leave the suite within about three minutes. */
const BUDGET = quick ? 5 : 30;

const { values: flags } = parseArgs({ options: { quick: { type: "boolean" }, recompute: { type: "boolean" } } });

function studyFor(each: Case): Study {
  const saved = flags.recompute ? undefined : readStudy(each);
  if (saved) return saved;
  console.error(`Making the long runs of ${each.id}, which takes several minutes...`);
  const study = studyOf(each);
  if (!quick) saveStudy(each, study);
  return study;
}

demandPricer();
const cases = quick ? [{ ...CASES[0], scenarios: CASES[0].scenarios.slice(0, CHECKED_SCENARIOS) }] : CASES;
const studies = cases.map(studyFor);
const comparisons = cases.flatMap((each, k) => compare(each, studies[k], BUDGET));
publish({
  suite: "notes",
  data: { budget: BUDGET, comparisons },
  tables: { notes: speedTable(comparisons), "notes-details": detailTable(comparisons) },
});
