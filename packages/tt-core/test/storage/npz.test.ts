import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { fromNpz, operatorFromNpz, toNpz } from "../../src/npz";
import { dense, expectClose, operatorOf, trainOf, trains } from "../support";

// NumPy wrote the fixtures, by fixtures/write.py.
const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`fixtures/${name}.npz`, import.meta.url)));
const count = (length: number) => Float64Array.from({ length }, (_, k) => k);
const counting = {
  cores: [
    { left: 1, size: 2, right: 3, data: count(6) },
    { left: 3, size: 4, right: 2, data: count(24) },
    { left: 2, size: 3, right: 1, data: count(6) },
  ],
};

test.each(["plain", "mixed"])("reads NumPy's %s archive", (name) => expect(fromNpz(fixture(name))).toEqual(counting));

test("reads the extremes of every real type as NumPy converts them, in either byte order and layout", () => {
  const expected = JSON.parse(readFileSync(new URL("fixtures/types.json", import.meta.url), "utf8"));
  expect(fromNpz(fixture("types")).cores.map(({ data }) => [...data])).toEqual(expected);
});

test("reads NumPy's operator", () => {
  expect(operatorFromNpz(fixture("operator")).cores).toEqual([
    { left: 1, rows: 2, cols: 3, right: 2, data: count(12) },
    { left: 2, rows: 3, cols: 2, right: 1, data: count(12) },
  ]);
});

test("writes the very arrays that NumPy writes", () => {
  expect(unzipSync(toNpz(counting))).toEqual(unzipSync(fixture("plain")));
});

const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import numpy"]).status === 0);

test.runIf(python)("NumPy, where it is installed, contracts our archive to the same tensor", () => {
  const x = trainOf([2, 3, 1, 2, 1, 1, 1, 1, 1, 1, 2, 2], 1);
  const script = `
import functools, io, sys, numpy as np
cores = np.load(io.BytesIO(sys.stdin.buffer.read())).values()
print(functools.reduce(lambda a, b: np.tensordot(a, b, 1), cores).ravel().tolist())`;
  expectClose(JSON.parse(spawnSync(python!, ["-c", script], { input: toNpz(x), encoding: "utf8" }).stdout), dense(x));
});

test("a round trip is exact", () => {
  fc.assert(fc.property(trains, (x) => void expect(fromNpz(toNpz(x))).toEqual(x)));
  const a = operatorOf([2, 3], [4, 1], 1);
  expect(operatorFromNpz(toNpz(a))).toEqual(a);
});

test("what is not a train is named", () => {
  const bytes = toNpz(counting);
  expect(() => fromNpz(fixture("complex"))).toThrow("arr_0.npy has type c16 (complex128)");
  expect(() => fromNpz(fixture("longdouble"))).toThrow("astype(float)");
  expect(() => fromNpz(fixture("text"))).toThrow("not numbers");
  expect(() => fromNpz(fixture("operator"))).toThrow("array 0 has 4 dimensions");
  expect(() => fromNpz(bytes.subarray(0, 300))).toThrow("not a whole .npz archive");
  expect(() => fromNpz(bytes.with(180, 1))).toThrow("arr_0.npy is damaged");
});
