import { chmodSync, fstatSync, fsyncSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { checkOutput, writeAtomically } from "../../src/io/output";
import { scratch } from "../harness";

vi.mock("node:fs", { spy: true });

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
  expect(() => checkOutput(`${file("plain.txt", "1")}/out.csv`)).toThrow(/not a folder|no such file or folder/);
  expect(() => checkOutput(file("input.csv", "1"), [`${file(".")}/./input.csv`])).toThrow("is an input too");
});

test.runIf(process.platform === "linux")("a folder that takes no files is found, even by root", () => {
  expect(() => checkOutput("/proc/out.csv")).toThrow("Cannot write to /proc/out.csv");
});

test("a check leaves nothing behind", () => {
  const before = readdirSync(file("."));
  checkOutput(file("new.csv"));
  expect(readdirSync(file("."))).toEqual(before);
});

test.skipIf(process.platform === "win32")(
  "the file is synced before it has its name, and the folder after",
  async () => {
    const synced: { folder: boolean; named: boolean }[] = [];
    await vi.mocked(fsyncSync).withImplementation(
      (fd) =>
        void synced.push({ folder: fstatSync(fd).isDirectory(), named: readdirSync(file(".")).includes("synced") }),
      () => writeAtomically(file("synced"), (write) => write("1")),
    );
    expect(synced).toEqual([
      { folder: false, named: false },
      { folder: true, named: true },
    ]);
  },
);
