// Gives each contract of a book the numbers of its own assets, and nothing else of the market.
import { InputError } from "@fullgrid/bs-pricing";
import { createHash } from "node:crypto";
import { BUILD } from "../../build";
import { type Fields, fieldOf, isFields } from "../../formats/documents/document";
import type { MarketResolver, Request } from "../../formats/market/resolve";
import { selectAssets } from "../../formats/market/select";
import type { Job, Notes } from "./job";
import { canonicalJson, openSpool, type Spool } from "./spool";

/** A job whose market is still as it was written. */
export interface Draft extends Omit<Job, "fingerprint" | "notes" | "spec"> {
  readonly spec?: Fields;
  /** From which the market's paths count. */
  readonly folder?: string;
}

/** A contract whose market has files. */
interface Waiting {
  readonly draft: Draft;
  readonly request: Request;
}

/** The notes hold paths and places, which do not bear on a price. */
function sealed({ id, spec, repairCorrelation, fault }: Draft, notes?: Notes): Job {
  const job = fault ? { id, fault } : { id, spec, repairCorrelation };
  const digest = createHash("sha256").update(BUILD).update(canonicalJson(job)).digest("hex");
  // The letter keeps a spreadsheet from taking it for a number.
  const fingerprint = `f${digest.slice(0, 19)}`;
  return { ...job, fingerprint, ...(notes && { notes }) };
}

function refused({ id }: Draft, error: unknown): Job {
  if (!(error instanceof InputError)) throw error;
  return sealed({ id, fault: error.message });
}

function requestOf({ spec = {}, folder = "." }: Draft): Request | undefined {
  return isFields(spec.market) ? { ...selectAssets(spec.market, fieldOf(spec, "contract")), folder } : undefined;
}

async function finished({ draft, request }: Waiting, resolver: MarketResolver): Promise<Job> {
  try {
    const { market, warnings, origins } = await resolver.resolve(request);
    const contract = fieldOf(draft.spec ?? {}, "contract");
    const assets = isFields(contract) && fieldOf(contract, "assets") !== undefined ? request.names : undefined;
    const isPlain = !assets && Object.keys(origins.files).length === 0;
    return sealed({ ...draft, spec: { ...draft.spec, market } }, isPlain ? undefined : { warnings, origins, assets });
  } catch (error) {
    return refused(draft, error);
  }
}

/** Contracts that need files come last. Only then is it known which rows of a large file to keep as it streams by. */
export async function* withMarkets(drafts: AsyncIterable<Draft>, resolver: MarketResolver): AsyncGenerator<Job> {
  let waiting: Spool<Waiting> | undefined;
  for await (const draft of drafts) {
    try {
      const request = requestOf(draft);
      if (!request) yield sealed(draft);
      else if (!resolver.want(request)) yield await finished({ draft, request }, resolver);
      else (waiting ??= openSpool()).add({ draft: { ...draft, spec: { ...draft.spec, market: undefined } }, request });
    } catch (error) {
      yield refused(draft, error);
    }
  }
  for await (const item of waiting?.items() ?? []) yield await finished(item, resolver);
}
