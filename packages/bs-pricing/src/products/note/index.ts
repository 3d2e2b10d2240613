import { brief, counted } from "../../input/phrases";
import type { Product } from "../product";
import { checkNote } from "./check";
import { compileNote } from "./events";
import { noteFields } from "./fields";
import { agedNote, type AutocallableSpec, type AutocallableTerms } from "./terms";

/** A worst-of autocallable note. */
export const note: Product<AutocallableSpec, AutocallableTerms> = {
  payoffs: ["autocallable"],
  fields: noteFields,
  check: checkNote,
  compile: compileNote,
  maturity: ({ observationTimes }) => observationTimes[observationTimes.length - 1],
  aged: agedNote,
  withMaturity: (terms, maturity) => ({ ...terms, maturity }),
  title: ({ notional, observationTimes }, assets) =>
    `Worst-of autocallable on ${assets}, notional ${brief(notional, 10)}, ${counted(observationTimes.length, "observation")}`,
  levels({ initialLevels, autocallLevel, couponLevel, knockInLevel }) {
    const named = Object.entries({ autocall: autocallLevel, coupon: couponLevel, "knock-in": knockInLevel });
    return [...new Set(named.map(([, share]) => share))].flatMap((share) => {
      const label = named.flatMap(([name, own]) => (own === share ? [name] : [])).join(", ");
      return initialLevels.map((initial, asset) => ({ asset, level: share * initial, label }));
    });
  },
};
