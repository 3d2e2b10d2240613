import { expect, test } from "vitest";
import { drawContracts, isNote } from "../../src/accuracy/draw";
import { timelineOf } from "../../src/note-pricer/timeline";

const contracts = drawContracts()
  .filter(isNote)
  .map(({ spec }) => spec.contract);

test("the steps ascend, and stop at every observation and every knock-in time", () => {
  for (const contract of contracts) {
    const { observationTimes, knockInTimes = observationTimes.slice(-1) } = contract;
    const ends = timelineOf(contract, 2);
    const timesWhere = (flag: "observed" | "knockIn") => ends.filter((end) => end[flag]).map(({ time }) => time);
    expect(ends.every(({ time }, k) => time > (ends[k - 1]?.time ?? 0))).toBe(true);
    expect(timesWhere("observed")).toEqual(observationTimes);
    expect(timesWhere("knockIn")).toEqual(knockInTimes === "continuous" ? ends.map(({ time }) => time) : knockInTimes);
  }
});

test("a level's steps are the same whatever finer levels run beside it", () => {
  for (const contract of contracts)
    expect(timelineOf(contract, 3).filter(({ level }) => level <= 1)).toEqual(timelineOf(contract, 1));
});
