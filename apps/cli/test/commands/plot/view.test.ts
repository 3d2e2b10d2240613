import fc from "fast-check";
import { expect, test } from "vitest";
import { canMove, snapRoughly } from "../../../src/page/dimensions";
import { changed, firstView } from "../../../src/page/view";

const dimension = (lower: number, upper: number) => ({ name: "", lower, upper, today: lower });

test("whatever is chosen, the axes differ, both can move, and an asset runs across", () => {
  const choices = fc.array(fc.tuple(fc.constantFrom("across", "up"), fc.nat()));
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 2, maxLength: 5 }), choices, (moves, choices) => {
      const dimensions = moves.map((wide) => dimension(1, wide ? 2 : 1));
      const movable = [...moves.keys()].filter((place) => canMove(dimensions[place]));
      fc.pre(movable.length >= 2);
      const offered = { up: movable, across: movable.filter((place) => place < moves.length - 1) };
      const { across, up } = choices.reduce(
        (view, [axis, pick]) => changed(view, { [axis]: offered[axis][pick % offered[axis].length] }, dimensions),
        firstView(dimensions),
      );
      expect(across).not.toBe(up);
      expect(offered.across).toContain(across);
      expect(offered.up).toContain(up);
    }),
  );
});

test("a pointer's spot is inside the region, and within a thousandth of it from the pointer", () => {
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(1e-6, 1e9), within(1.001, 10), within(0, 1), (lower, ratio, share) => {
      const [upper, pointer] = [lower * ratio, lower * (1 + share * (ratio - 1))];
      const spot = snapRoughly(dimension(lower, upper), pointer);
      expect(spot >= lower && spot <= upper).toBe(true);
      expect(Math.abs(spot - pointer)).toBeLessThanOrEqual((upper - lower) / 1000);
    }),
  );
});
