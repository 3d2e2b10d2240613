import { isAmerican } from "../../../contract/contract";
import type { Task } from "../task/task";
import { FIXINGS, STEPS } from "../tuning";
import type { Window } from "./fixings";

/** The longest step at level 0. */
export function longestStep({ contract: { maturity }, isSkewed }: Task): number {
  return Math.min(maturity / STEPS.fewest, isSkewed ? Math.max(STEPS.underSkew, maturity / STEPS.most) : Infinity);
}

/** The dates strictly between two that a run must stop on. */
export function cutsOf(task: Task, from: number, to: number, level: number, window?: Window): number[] {
  const isTested = window !== undefined && "level" in (task.outline.watch?.trigger ?? {});
  const longest = longestStep(task) / (isTested ? STEPS.levelWatch : 1);
  // A watch's error is largest while the paths have not yet spread, so its steps start short and grow with the time.
  const [offset, knee] = window
    ? [
        Math.max(STEPS.firstShare[isTested ? "tested" : "bridged"] * longest, (task.volsToTrigger / FIXINGS.near) ** 2),
        longest / STEPS.grading,
      ]
    : [0, 0];
  const clock = (time: number): number =>
    time + offset < knee ? knee * (1 + Math.log((time + offset) / knee)) : time + offset;
  const timeAt = (reading: number): number => (reading < knee ? knee * Math.exp(reading / knee - 1) : reading) - offset;
  const length = clock(to) - clock(from);
  // Extrapolation needs every step halved. Otherwise one that is already very short has no error to speak of.
  const most = isAmerican(task.contract) ? Infinity : Math.ceil((STEPS.trifling * length * 2 ** level) / longest);
  const count = Math.min(Math.max(Math.ceil(length / longest - STEPS.slack), 1) * 2 ** level, most);
  // The first step's error varies most with the spots, and so counts most in the Greeks.
  const halved =
    from === 0 && task.isSkewed && task.assets.length > 1 && !isAmerican(task.contract)
      ? Math.min(2 ** level, count)
      : 0;
  return Array.from({ length: count + halved - 1 }, (_, cut) =>
    timeAt(clock(from) + (Math.max((cut + 1) / 2, cut + 1 - halved) * length) / count),
  );
}
