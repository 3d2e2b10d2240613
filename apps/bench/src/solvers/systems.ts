import { dyadicGrid, embed, firstDerivative, secondDerivative } from "@fullgrid/qtt-operators";
import {
  addOperators,
  constant,
  roundOperator,
  scaleOperator,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";

export interface System {
  readonly name: string;
  readonly operator: TrainOperator;
  readonly rhs: TensorTrain;
}

export function systems(bits: number): System[] {
  return [
    convectionDiffusion("Poisson", bits, [0, 0]),
    convectionDiffusion("Convection-diffusion", bits - 2, [40, -20]),
    convectionDiffusion("Poisson", bits - 3, [0, 0, 0]),
  ];
}

/** −Δu + velocity · ∇u = 1 on the unit box, with u = 0 on its boundary. */
function convectionDiffusion(title: string, bits: number, velocity: readonly number[]): System {
  const grid = dyadicGrid(bits, 0, 1, "open");
  const registers = velocity.map(() => bits);
  const lines = velocity.map((speed, axis) => {
    const line = addOperators(scaleOperator(secondDerivative(grid), -1), scaleOperator(firstDerivative(grid), speed));
    return embed(line, registers, axis);
  });
  return {
    name: `${title}, ${registers.map(() => 2 ** bits).join(" × ")}`,
    operator: roundOperator(addOperators(...lines), { tolerance: 1e-14 }),
    rhs: constant(Array<number>(bits * velocity.length).fill(2), 1),
  };
}
