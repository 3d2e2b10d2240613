// Prices a mixed book through the built command, with one worker and with two.
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { formatMegabytes, formatSeconds, publish, quick } from "../harness";
import { commandPath, inScratchFolder, measureCommand } from "../harness/command";
import { MIX, mixedBook } from "./contracts";

const CONTRACTS = quick ? 40 : 1000;

/** The shorter book shows whether memory grows with the length. The last run has a second process beside it. */
const RUNS = [
  { contracts: CONTRACTS, workers: 1, rival: false },
  { contracts: CONTRACTS, workers: 2, rival: false },
  { contracts: CONTRACTS / 4, workers: 2, rival: false },
  { contracts: CONTRACTS, workers: 1, rival: true },
];

const runs = inScratchFolder((pathOf) =>
  RUNS.map(({ contracts, workers, rival }) => {
    writeFileSync(pathOf("book.jsonl"), mixedBook(contracts));
    const argsFor = (out: string): string[] => [
      "book",
      pathOf("book.jsonl"),
      "--out",
      pathOf(out),
      "--workers",
      String(workers),
      "--json",
    ];
    const other = rival
      ? spawn(process.execPath, [commandPath(), ...argsFor("rival.csv")], { stdio: "ignore" })
      : undefined;
    const { seconds, peakMegabytes, stdout } = measureCommand(argsFor("prices.csv"));
    other?.kill("SIGKILL");
    const { notConverged } = JSON.parse(stdout) as { notConverged: number };
    return { contracts, workers, rival, seconds, rate: contracts / seconds, peakMegabytes, notConverged };
  }),
);

publish({
  suite: "book",
  data: runs,
  tables: {
    book: {
      columns: ["Contracts", "Workers", "Time", "Speed-up", "Peak memory", "Not converged"],
      rows: runs
        .filter(({ rival }) => !rival)
        .map(({ contracts, workers, seconds, rate, peakMegabytes, notConverged }) => [
          contracts.toLocaleString("en-US"),
          workers,
          formatSeconds(seconds),
          contracts === CONTRACTS ? `${(rate / runs[0].rate).toFixed(2)}×` : "–",
          formatMegabytes(peakMegabytes),
          notConverged,
        ]),
      note:
        `Each row is one whole \`book\` process, at the default tolerance. The book has equal numbers of: ${MIX}. ` +
        `Two separate one-worker processes reach ${((2 * runs[3].rate) / runs[0].rate).toFixed(2)}× together, ` +
        "which is the most that this machine's second core can give.",
    },
  },
});
