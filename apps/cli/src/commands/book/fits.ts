import { createHash } from "node:crypto";
import { type Fields, fieldOf, isFields, withField } from "../../formats/documents/document";
import { assetCount, narrowed } from "../../formats/market/select";
import type { Executor, Job } from "./job";
import { canonicalJson } from "./spool";

function isSmiles(vols: unknown): vols is Fields {
  return isFields(vols) && fieldOf(vols, "strikes") !== undefined;
}

/** All that an asset's fit depends on. */
function marketOf(market: Fields, asset: number): Fields {
  return withField(withField(narrowed(market, [asset]), "correlation", undefined), "names", undefined);
}

/** Fits each smile once, on whichever worker first needs it, and hands the fit to every job that has the same smile. */
export function sharingFits(executor: Executor): Executor {
  const fits = new Map<string, Promise<unknown>>();

  async function withFits(job: Job): Promise<Job> {
    const { spec } = job;
    if (!isFields(spec) || !isFields(spec.market)) return job;
    const [market, count] = [spec.market, assetCount(spec.market)];
    const given = fieldOf(market, "vols");
    const vols: unknown[] = Array.isArray(given) ? given : Array.from({ length: count }, () => given);
    if (vols.length !== count || !vols.some(isSmiles)) return job;

    const pending: (Promise<unknown> | undefined)[] = [];
    for (const [asset, own] of vols.entries()) {
      if (!isSmiles(own)) continue;
      const alone = marketOf(market, asset);
      const key = createHash("sha256").update(canonicalJson(alone)).digest("base64");
      const isNew = !fits.has(key);
      if (isNew) fits.set(key, executor.fit(alone));
      pending[asset] = fits.get(key);
      // A job has one worker. It leaves the fits that others have begun until its own are done.
      if (isNew) await pending[asset];
    }
    const done = await Promise.all(pending);
    const fitted = vols.map((own, asset) => (isSmiles(own) && done[asset] ? withField(own, "fit", done[asset]) : own));
    return { ...job, spec: { ...spec, market: withField(market, "vols", fitted) } };
  }

  return { ...executor, run: async (job) => executor.run(await withFits(job)) };
}
