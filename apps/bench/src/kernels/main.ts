// The dense kernels against NumPy on one thread, and the operations on trains that rest on them.
import { formatError, formatSeconds, median, publish, quick, stopwatch, type Table } from "../harness";
import { callOf, CASES, type KernelCase } from "./cases";
import { startNumPy, type NumPy } from "./numpy";
import { timeTrains } from "./trains";

const ROUNDS = quick ? 3 : 21;
const BATCH_SECONDS = quick ? 0.002 : 0.02;
const INSTALL = "apt-get install python3-numpy libopenblas0-pthread";

interface KernelRow extends KernelCase {
  readonly seconds: number;
  readonly numpySeconds?: number;
}

/** The two take turns, so that a drift in the machine's speed falls on both alike. */
async function compare(kernelCase: KernelCase, numpy: NumPy | undefined): Promise<KernelRow> {
  const call = callOf(kernelCase);
  const batch = (calls: number): number => {
    const { seconds } = stopwatch(() => {
      for (let done = 0; done < calls; done++) call();
    });
    return seconds / calls;
  };
  batch(quick ? 20 : 200);
  const calls = Math.ceil(BATCH_SECONDS / batch(10));
  const ours: number[] = [];
  const theirs: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(batch(calls));
    if (numpy) theirs.push(await numpy.time(kernelCase, calls));
  }
  return { ...kernelCase, seconds: median(ours), numpySeconds: numpy && median(theirs) };
}

function microseconds(seconds: number): string {
  return `${(1e6 * seconds).toLocaleString("en-US", { maximumSignificantDigits: 3 })} µs`;
}

function kernelTable(rows: readonly KernelRow[], numpy: NumPy | undefined): Table {
  const baseline = numpy ? `${numpy.description}, one thread.` : `NumPy was skipped: install it with \`${INSTALL}\`.`;
  return {
    columns: ["Kernel", "Shape", "Used in", "Fullgrid", "NumPy", "Speed relative to NumPy"],
    rows: rows.map(({ kernel, shape, use, seconds, numpySeconds }) => [
      kernel,
      shape.join(" × "),
      use,
      microseconds(seconds),
      numpySeconds ? microseconds(numpySeconds) : "–",
      numpySeconds ? `${Math.round((100 * numpySeconds) / seconds)}%` : "–",
    ]),
    note: `Whole calls on random matrices, copies and allocation included; medians of ${ROUNDS} batches, alternating between the two. ${baseline}`,
  };
}

const numpy = await startNumPy();
const kernels: KernelRow[] = [];
for (const kernelCase of CASES) kernels.push(await compare(kernelCase, numpy));
numpy?.close();
const trains = timeTrains();

publish({
  suite: "kernels",
  data: { numpy: numpy?.description, kernels, trains },
  tables: {
    kernels: kernelTable(kernels, numpy),
    trains: {
      columns: ["Work", "Time", "Rank", "Relative error"],
      rows: trains.map(({ work, seconds, rank, error }) => [
        work,
        formatSeconds(seconds),
        rank ?? "–",
        error === undefined ? "–" : formatError(error),
      ]),
      note: "Median wall times. The tolerance is 1e-10.",
    },
  },
});
