import { expect, test } from "vitest";
import { buildPricer } from "../../src/note-pricer/build";

test("without a compiler, the error says what to install", () => {
  expect(() => buildPricer("no-such-compiler")).toThrow(/"no-such-compiler" did not start.*apt-get install g\+\+/);
});
