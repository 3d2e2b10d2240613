import { expect, test } from "vitest";
import { diagonalize } from "../../src/local/diagonalize";
import { factorOf } from "../../src/local/factor";
import { convectionDiffusion, denseSolve, distance, length, onSquare } from "../problems";

test("the preconditioner inverts a symmetric Kronecker sum", () => {
  const operator = onSquare(convectionDiffusion([9]));
  const b = Float64Array.from({ length: 81 }, (_, i) => Math.sin(i * i));
  const { into, back, precondition } = diagonalize(operator.cores.map(factorOf));
  const exact = denseSolve(operator, b);
  expect(distance(back(precondition(into(b))), exact)).toBeLessThan(1e-10 * length(exact));
});
