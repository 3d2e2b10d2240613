import { expect, test } from "vitest";
import { region } from "../../src/options/region";
import { example, expectRefusal, fullgrid, json, scratch } from "../harness";

const file = scratch();
const solve = ["solve", example("spread-call.yaml"), "--out", file("spread.fgs")];

test.each(["0.6,1.2", "60%,120%", "0.6:1.2", "0.6..1.2", "0.6-1.2", "60%-120%", "[0.6, 1.2]", "-40%,+20%", "6e-1 1.2"])(
  "%s is one pair for all assets",
  (text) => expect(region(text)).toEqual([0.6, 1.2]),
);

test.each(["0,6:1,2", "62,5%,120%"])("%s is refused for its decimal comma", (text) => {
  expect(() => region(text)).toThrow("not a comma");
});

test("a pair per asset comes in one option, or in one each", () => {
  const pairs = [
    [0.5, 1.3],
    [0.9, 1.1],
  ];
  for (const text of ["0.5:1.3,0.9:1.1", JSON.stringify(pairs)]) expect(region(text)).toEqual(pairs);
  const { region: solved } = json([...solve, "--region", "-50%,+30%", "--region", "0.9,1.1"]);
  expect(solved).toEqual({ lower: [50, 86.4], upper: [130, 105.6] });
  expect(json(["info", file("spread.fgs")])).toMatchObject({ region: solved, spec: { solver: { region: pairs } } });
});

test("the option overrides the spec's region", () => {
  const spec = `
market: { spots: [100], vols: [0.2], rate: 0 }
contract: { payoff: basket, type: put, strike: 100, maturity: 1 }
solver: { region: [0.9, 1.1] }`;
  const solved = json(["solve", "-", "--out", file("put.fgs"), "--region", "70%,100%"], spec);
  expect(solved.region).toEqual({ lower: [70], upper: [100] });
});

test.each([
  ["0.6", /--region.*lowest and the highest/],
  ["low,high", /--region.*such as 0.6,1.2/],
  ["60,120", /--region: .*leaves out today's spot/],
  ["1.2,0.6", /--region: .*highest first/],
  ["0,1.2", /--region: .*above zero/],
  ["0.6:1.2,0.6:1.2,0.6:1.2", /--region: .*has 3/],
])("--region %s is refused", (text, message) => expectRefusal(fullgrid([...solve, "--region", text]), message));
