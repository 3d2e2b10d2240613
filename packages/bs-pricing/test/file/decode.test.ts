import fc from "fast-check";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { decodeSurface, encodeSurface, queryPoint, solveSurface } from "../../src";
import { seal, unseal } from "../../src/file/envelope";
import { one, put, refusal, two } from "../specs";

const surface = solveSurface({ market: two, contract: { ...put, payoff: "min" }, solver: { tolerance: 1e-2 } });
const bytes = encodeSurface(surface);
const refused = (file) => refusal(() => decodeSurface(file)).message;

/** The file with its header changed and its checksum right. */
function resealed(change) {
  const { header, count, take } = unseal(bytes);
  change(header);
  return seal(1, header, [take(count)]);
}

test("a surface comes back as it was, from any offset in a buffer", () => {
  expect(decodeSurface(bytes)).toEqual(surface);
  expect(decodeSurface(Uint8Array.of(0, ...bytes).subarray(1))).toEqual(surface);
  expect(decodeSurface(bytes.slice().buffer)).toEqual(surface);
});

test("the layout is the documented one", () => {
  const file = Buffer.from(bytes);
  const [version, checksum, length, headerLength] = [8, 12, 16, 20].map((offset) => file.readUInt32LE(offset));
  expect(file.toString("latin1", 0, 8)).toBe("\x89FGS\r\n\x1a\n");
  expect([version, checksum, length]).toEqual([1, crc32(file.subarray(16)), file.length]);
  expect(JSON.parse(file.toString("utf8", 24, 24 + headerLength)).spec).toEqual(surface.spec);
  expect(file.readDoubleLE(24 + headerLength)).toBe(surface.dates[0].fields[0].train.cores[0].data[0]);
});

test("every cut and every flipped bit is refused", () => {
  const places = fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: bytes.length - 1 }));
  fc.assert(
    fc.property(places, fc.nat(7), (place, bit) => {
      expect(refused(bytes.subarray(0, place))).toMatch(/truncated/);
      expect(refused(bytes.with(place, bytes[place] ^ (1 << bit)))).toMatch(/corrupt|truncated|newer|not a Fullgrid/);
    }),
    { numRuns: 200 },
  );
});

test("each kind of wrong file is named", () => {
  expect(refused(bytes.with(8, 4))).toMatch(/version 4, newer.*Update/);
  expect(refused(new Uint8Array())).toMatch(/empty/);
  expect(refused(Buffer.from(JSON.stringify(surface.spec)))).toMatch(/not a Fullgrid surface/);
  expect(refused(Buffer.from(Buffer.from(bytes).toString()))).toMatch(/handled as text/);
  expect(refused(Uint8Array.of(...bytes, 0))).toMatch(/corrupt/);
  expect(refused("text")).toMatch(/Uint8Array/);
});

test.each([
  [(header) => (header.dates[0].fields[0].ranks[1] = 2 ** 40), /describes \d+ numbers, but it holds/],
  [(header) => (header.dates[0].fields[0].axes[0].size = 2 ** 40), /describes \d+ numbers, but it holds/],
  [(header) => (header.dates[0].fields[0].ranks[1] = -1), /malformed/],
  [(header) => header.dates[0].fields[0].projection.pop(), /do not fit/],
  [(header) => (header.dates[0].fields = []), /do not fit/],
  [(header) => (header.dates[0].time = 0.5), /dates/],
  [(header) => (header.region.lower[0] = 101), /leaves out/],
  [(header) => (header.spec.market.vols[0] = -1), /spec is not valid at market.vols\[0\]/],
])("a header that contradicts the file is refused before any allocation (%$)", (change, message) => {
  expect(refused(resealed(change))).toMatch(message);
});

test("a key that a later release adds is ignored", () => {
  expect(decodeSurface(resealed((header) => (header.comment = "later")))).toEqual(surface);
});

test("a custom payoff is needed only to exercise, and must be the same one", () => {
  const payoff = ([spots]) => spots.map((spot) => Math.max(105 - spot, 0));
  const fileOf = (exercise) =>
    encodeSurface(
      solveSurface({ market: one, contract: { payoff, maturity: 1, exercise }, solver: { tolerance: 1e-2 } }),
    );
  const [european, american] = [decodeSurface(fileOf("european")), fileOf("american")];
  expect(queryPoint(european, [100]).price).toBe(european.result.price);
  expect(refusal(() => queryPoint(decodeSurface(american), [100])).message).toMatch(/custom payoff/);
  expect(refusal(() => decodeSurface(american, { payoff: ([spots]) => spots })).message).toMatch(/solved with/);
});
