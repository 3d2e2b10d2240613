import type { Underlying } from "../../underlying";
import { cachedFit } from "./cache";
import { fitSmiles } from "./fit";
import type { FittedSmiles, QuotedSmiles } from "./quotes";
import { type Fitted, type Linearization, linearize, movedFit } from "./refit";
import { keyOf, restored, sealed, type SealedFit } from "./saved";
import { isSmallMove } from "./small-move";

export { smileWarnings } from "./warnings";

/** The linearization that a fit's small moves use, and the inputs that the fit had when it was chosen. */
const origins = new WeakMap<SealedFit, { readonly key: string; readonly origin: Linearization }>();

/** Quotes with their local vol. `earlier` is an untrusted fit, which is used if it was made for the same inputs. */
export function fittedSmiles(quotes: QuotedSmiles, underlying: Underlying, earlier?: unknown): FittedSmiles {
  const { times, strikes, implied } = quotes;
  const key = keyOf(quotes, underlying);
  const fit = restored(earlier, quotes, key) ?? cachedFit(key, () => sealed(fitSmiles(quotes, underlying), key));
  return { times, strikes, implied, fit };
}

/**
 * The fit after a move of the quoted vols or the carry. After a small move it has the base's times and spots, and is a
 * smooth function of the move. After a large one it is a new fit.
 */
export function refittedSmiles(base: Fitted, quotes: QuotedSmiles, underlying: Underlying): FittedSmiles {
  const { times, strikes, implied } = quotes;
  const [baseKey, key] = [keyOf(base.smiles, base.underlying), keyOf(quotes, underlying)];
  if (key === baseKey) return { times, strikes, implied, fit: base.smiles.fit };
  if (!isSmallMove(base, quotes, underlying)) return fittedSmiles(quotes, underlying);
  // A chain of moves keeps its first linearization while it can, so that their order does not matter.
  const known = origins.get(base.smiles.fit);
  const origin =
    known?.key === baseKey && isSmallMove(known.origin, quotes, underlying) ? known.origin : linearize(base);
  if (!origin) return fittedSmiles(quotes, underlying);
  const fit = sealed(movedFit(origin, quotes, underlying), key);
  if (known?.key !== baseKey) origins.set(base.smiles.fit, { key: baseKey, origin });
  origins.set(fit, { key, origin });
  return { times, strikes, implied, fit };
}
