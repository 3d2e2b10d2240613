import {
  add,
  createRandom,
  evaluate,
  maxRankOf,
  norm,
  randomTrain,
  round,
  roundSum,
  scale,
  subtract,
  type TensorTrain,
} from "@fullgrid/tt-core";
import { quick, time } from "../harness";

export interface TrainRow {
  readonly work: string;
  readonly seconds: number;
  readonly rank?: number;
  readonly error?: number;
}

const RUNS = quick ? { runs: 1, warmUps: 1 } : { runs: 15, warmUps: 3 };

function timeRounding(work: string, exact: TensorTrain, rounding: () => TensorTrain): TrainRow {
  const result = rounding();
  const error = norm(subtract(result, exact)) / norm(exact);
  return { work, seconds: time(rounding, RUNS).median, rank: maxRankOf(result), error };
}

/** 50 binary cores with rank 50 at every bond, even where the ends could do with less. */
function fullRankTrain(seed: number): TensorTrain {
  const random = createRandom(seed);
  const cores = Array.from({ length: 50 }, (_, k) => {
    const [left, right] = [k === 0 ? 1 : 50, k === 49 ? 1 : 50];
    return {
      left,
      size: 2,
      right,
      data: Float64Array.from({ length: 2 * left * right }, () => (2 * random() - 1) / 4),
    };
  });
  return { cores };
}

export function timeTrains(): TrainRow[] {
  const x = fullRankTrain(1);
  const doubled = add(x, x);
  const perturbed = add(x, scale(fullRankTrain(2), 1e-13));
  const multiples = Array.from({ length: 100 }, (_, k) =>
    scale(randomTrain(Array<number>(20).fill(2), 5, k % 4), 1 + k),
  );
  const surface = randomTrain([128, 32, 32, 32, 32], 32);
  const random = createRandom(1);
  const points = Int32Array.from({ length: 5 * 10_000 }, (_, at) => random() * surface.cores[at % 5].size);
  const tolerance = 1e-10;
  return [
    timeRounding("Round X + X: 50 binary cores, rank 100", scale(x, 2), () => round(doubled, { tolerance })),
    timeRounding("Round X + 10⁻¹³ Y: the same, with no repeated term", perturbed, () =>
      round(perturbed, { tolerance }),
    ),
    timeRounding("Sum 100 multiples of 4 trains: 20 binary cores, rank 5", multiples.reduce(add), () =>
      roundSum(multiples, { tolerance }),
    ),
    { work: "Evaluate 10,000 points: 128 × 32⁴, rank 32", seconds: time(() => evaluate(surface, points), RUNS).median },
  ];
}
