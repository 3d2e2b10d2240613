// Prices a mixed book through the built command, with one worker and with two.
import { writeFileSync } from "node:fs";
import { formatMegabytes, formatSeconds, publish, quick } from "../harness";
import { inScratchFolder, measureCommand } from "../harness/command";
import { MIX, mixedBook } from "./contracts";

const CONTRACTS = quick ? 40 : 1000;

/** The shorter book shows whether memory grows with the length. */
const RUNS = [
  { contracts: CONTRACTS, workers: 1 },
  { contracts: CONTRACTS, workers: 2 },
  { contracts: CONTRACTS / 4, workers: 2 },
];

const runs = inScratchFolder((pathOf) =>
  RUNS.map(({ contracts, workers }) => {
    writeFileSync(pathOf("book.jsonl"), mixedBook(contracts));
    const args = ["book", pathOf("book.jsonl"), "--out", pathOf("prices.csv"), "--workers", String(workers), "--json"];
    const { seconds, peakMegabytes, stdout } = measureCommand(args);
    const { notConverged } = JSON.parse(stdout) as { notConverged: number };
    return { contracts, workers, seconds, rate: contracts / seconds, peakMegabytes, notConverged };
  }),
);

publish({
  suite: "book",
  data: runs,
  tables: {
    book: {
      columns: ["Contracts", "Workers", "Time", "Rate against one worker", "Peak memory", "Not converged"],
      rows: runs.map(({ contracts, workers, seconds, rate, peakMegabytes, notConverged }) => [
        contracts.toLocaleString("en-US"),
        workers,
        formatSeconds(seconds),
        contracts === CONTRACTS ? `${(rate / runs[0].rate).toFixed(2)}×` : "–",
        formatMegabytes(peakMegabytes),
        notConverged,
      ]),
      note: `One whole \`book\` process a row, at the default tolerance. In equal numbers: ${MIX}.`,
    },
  },
});
