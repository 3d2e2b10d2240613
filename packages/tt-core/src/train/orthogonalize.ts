import { checkFinite, checkPosition } from "../checks";
import { lq, qr } from "../linalg/qr";
import type { Core, TensorTrain } from "../types";
import { core, multiplyLeft, multiplyRight, tall, wide } from "./core";
import { extractExponent, restoreExponent } from "./scaling";

/**
 * The same tensor, with orthonormal columns in the cores before `centre` and orthonormal rows in those after it. The
 * centre then holds the norm. A norm that is too large or small for a double is spread over all cores instead, which
 * leaves them orthogonal but scaled. O(d n r³).
 *
 * @throws RangeError if a core is not finite.
 */
export function orthogonalize(x: TensorTrain, centre: number): TensorTrain {
  checkPosition("orthogonalize", "centre", centre, x.cores.length);
  checkFinite("orthogonalize", x);
  const { cores, exponent } = orthogonalCores(x, centre);
  return { cores: restoreExponent(cores, exponent, centre) };
}

/** The orthogonalized cores of x / 2^exponent. */
export function orthogonalCores(x: TensorTrain, centre: number): { cores: Core[]; exponent: number } {
  const cores = [...x.cores];
  let exponent = 0;
  for (let k = 0; k < centre; k++) {
    const { q, r } = qr(tall(cores[k]));
    exponent += extractExponent(r.data);
    cores[k] = core(cores[k].left, cores[k].size, q.cols, q.data);
    cores[k + 1] = multiplyLeft(r, cores[k + 1]);
  }
  for (let k = cores.length - 1; k > centre; k--) {
    const { l, q } = lq(wide(cores[k]));
    exponent += extractExponent(l.data);
    cores[k] = core(q.rows, cores[k].size, cores[k].right, q.data);
    cores[k - 1] = multiplyRight(cores[k - 1], l);
  }
  if (cores.length > 1) exponent += extractExponent(cores[centre].data);
  return { cores, exponent };
}
