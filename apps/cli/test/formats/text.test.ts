import fc from "fast-check";
import iconv from "iconv-lite";
import { beforeEach, expect, test, vi } from "vitest";
import { collect } from "../../src/io/iterables";
import { decodeText } from "../../src/formats/text/read";
import { streamOf } from "../harness";

const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
beforeEach(() => void stderr.mockClear());

async function decode(bytes: Buffer, { size = 1 << 16, encoding }: { size?: number; encoding?: string } = {}) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
  return (await collect(decodeText(streamOf(...chunks), "a.csv", { encoding }))).join("");
}

const lines = fc.array(fc.string({ unit: fc.constantFrom(..."ab1, é€日😀"), minLength: 1 }), { maxLength: 30 });

test("every Unicode form and line ending gives the same text, wherever the chunks are cut", async () => {
  const forms = fc.constantFrom("utf8", "utf-16le", "utf-16be", "utf-32le", "utf-32be");
  await fc.assert(
    fc.asyncProperty(
      lines,
      forms,
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 40 }),
      async (rows, form, ending, size) => {
        expect(await decode(iconv.encode(rows.join(ending), form, { addBOM: true }), { size })).toBe(rows.join("\n"));
      },
    ),
  );
  expect(stderr).not.toHaveBeenCalled();
});

test.each(["utf-16le", "utf-16be"])("%s needs no byte-order mark", async (form) => {
  expect(await decode(iconv.encode("Nestlé,BOLT\n1,2\n", form))).toBe("Nestlé,BOLT\n1,2\n");
});

test("a code page that shows only late in a file is read as windows-1252, with one warning", async () => {
  const text = `${"1,2\n".repeat(100)}Nestlé €,3\nŒuvre,4\n`;
  expect(await decode(iconv.encode(text, "windows-1252"), { size: 16 })).toBe(text);
  expect(stderr.mock.calls).toEqual([[expect.stringContaining("--encoding")]]);
});

test("a stated code page is used, unless the file has a mark of its own", async () => {
  expect(await decode(iconv.encode("Газпром", "windows-1251"), { encoding: "windows-1251" })).toBe("Газпром");
  expect(await decode(Buffer.from("\uFEFFГазпром"), { encoding: "windows-1251" })).toBe("Газпром");
  await expect(decode(Buffer.from("a"), { encoding: "klingon" })).rejects.toThrow("--encoding klingon is not known");
});

test("a file that is not text is named for what it is", async () => {
  await expect(decode(Buffer.from("PK\x03\x04rest"))).rejects.toThrow("Save the sheet as CSV");
  await expect(decode(Buffer.from([1, 2, 0, 0, 0, 0, 9, 9]))).rejects.toThrow("not a text file");
});
