import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { checkOutput, writeAtomically } from "../../src/io/output";
import { scratch } from "../harness";

const file = scratch();

test("the old file stays whole until the new one is, and a failure leaves nothing behind", async () => {
  const path = file("kept.txt", "old");
  const failing = writeAtomically(path, (write) => {
    write("half");
    expect(readFileSync(path, "utf8")).toBe("old");
    throw new Error("stopped");
  });
  await expect(failing).rejects.toThrow("stopped");
  expect(readFileSync(path, "utf8")).toBe("old");
  expect(readdirSync(file("."))).toEqual(["kept.txt"]);
});

test.skipIf(process.platform === "win32")("a link stays a link, and a private file stays private", async () => {
  const target = file("target.txt", "old");
  chmodSync(target, 0o600);
  symlinkSync(target, file("link.txt"));
  await writeAtomically(file("link.txt"), (write) => write("new"));
  expect(lstatSync(file("link.txt")).isSymbolicLink()).toBe(true);
  expect([readFileSync(target, "utf8"), statSync(target).mode & 0o777]).toEqual(["new", 0o600]);
});

test("an output that is a folder, is in no folder, or is an input is refused", () => {
  expect(() => checkOutput(file("."))).toThrow("it is a folder");
  expect(() => checkOutput(file("absent/out.csv"))).toThrow("no such file or folder");
  expect(() => checkOutput(file("input.csv", "1"), [`${file(".")}/./input.csv`])).toThrow("is an input too");
});
