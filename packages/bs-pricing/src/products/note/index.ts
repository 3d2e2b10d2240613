import type { Product } from "../product";
import { agedNote } from "./aged";
import { checkNote } from "./check";
import { compileNote } from "./compile";
import { noteTitle } from "./describe";
import { noteFields } from "./fields";
import { noteLevels } from "./levels";
import { noteRegion } from "./region";
import { type AutocallableSpec, type AutocallableTerms, lastObservation } from "./terms";

/** An autocallable note, and the notes that are special cases of one. */
export const note: Product<AutocallableSpec, AutocallableTerms> = {
  payoffs: ["autocallable"],
  fields: noteFields,
  check: checkNote,
  compile: compileNote,
  maturity: lastObservation,
  aged: agedNote,
  withMaturity: (terms, maturity) => ({ ...terms, maturity }),
  title: noteTitle,
  levels: noteLevels,
  region: noteRegion,
};
