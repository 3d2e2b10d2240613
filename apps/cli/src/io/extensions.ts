import { InputError } from "@fullgrid/bs-pricing";
import { extname } from "node:path";

/** What the commands write, each with its extensions, the usual one first. */
const WRITTEN = {
  "a surface": ["fgs"],
  CSV: ["csv"],
  JSON: ["json"],
  HTML: ["html", "htm"],
  YAML: ["yaml", "yml"],
};

export type OutputFormat = keyof typeof WRITTEN;

/** Extensions by which other programs choose a reader. Any other, such as .txt or .bin, promises nothing. */
const RESERVED = new Set(
  [
    "xlsx xlsm xlsb xls xltx ods numbers",
    "tsv tab psv jsonl ndjson xml toml",
    "parquet pq feather arrow avro orc h5 hdf5 nc npy npz mat pkl pickle rds rdata sqlite sqlite3 db",
    "pdf doc docx odt rtf ppt pptx png jpg jpeg gif svg webp bmp tif tiff eps",
    "zip gz tgz bz2 xz zst 7z tar",
  ]
    .flatMap((group) => group.split(" "))
    .concat(...Object.values(WRITTEN)),
);

/** Refuses a name whose extension promises another format than the file would hold. `mends` are by extension. */
export function checkExtension(path: string, format: OutputFormat, mends: Readonly<Record<string, string>> = {}): void {
  const extension = extname(path).slice(1).toLowerCase();
  if (!RESERVED.has(extension) || WRITTEN[format].includes(extension)) return;
  const mend = mends[extension] ? `, or ${mends[extension]}` : "";
  throw new InputError(
    `${path} would hold ${format}, which a .${extension} file does not. End its name in .${WRITTEN[format][0]}${mend}.`,
  );
}
