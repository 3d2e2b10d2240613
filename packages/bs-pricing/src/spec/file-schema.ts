// The command reads `{ "file": … }` in some places of a market. The validator never sees one, but an editor does.
import type * as z from "zod/mini";

export type Schema = z.core.JSONSchema.JSONSchema;

const FILE = { $ref: "#/definitions/file" };

/** The fields that may be files, of the market and of the entries of its `dividends` and `quanto`. */
const WHOLE = ["vols", "dividends", "rate", "correlation"];
const PARTS = ["yield", "cash", "forwards", "rate"];

function fileSchema(): Schema {
  const text = (description: string): Schema => ({ description, type: "string" });
  const choice = (description: string, words: string): Schema => ({ description, enum: words.split(" ") });
  return {
    description: "A CSV file. The keys beside file settle what it leaves open.",
    type: "object",
    properties: {
      file: text("Relative to this spec."),
      name: text("What the file calls the asset or the curve."),
      column: text("The header of the values."),
      holds: choice("What the values are.", "zeroRates discountFactors implied localVol cash yield forwards"),
      unit: choice("Of values without a % sign.", "decimal percent bp"),
      strikes: choice("Prices, or a percentage or a fraction of the spot.", "absolute percent fraction"),
      rows: choice("What the first column of a grid of vols holds.", "times strikes"),
      timeUnit: choice("Of times that are plain numbers.", "years months days"),
      dateOrder: choice("Of dates such as 03/04/2027.", "day-first month-first"),
      decimal: choice("The decimal mark.", "point comma"),
      delimiter: choice("Between cells.", "comma semicolon tab pipe space"),
    },
    required: ["file"],
    additionalProperties: false,
  };
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function orFile({ description, ...schema }: Schema): Schema {
  return { ...(description && { description }), anyOf: [...(schema.anyOf ?? [schema]), FILE] };
}

export function withFields(schema: Schema, change: (key: string, field: Schema) => Schema): Schema {
  const fields = Object.entries(schema.properties ?? {}).map(([key, field]) => [
    key,
    isSchema(field) ? change(key, field) : field,
  ]);
  return { ...schema, properties: Object.fromEntries(fields) };
}

/** One entry for all assets, or a list of them. `whole` says whether an entry of the list may be a file too. */
function withFileParts(schema: Schema, whole: boolean): Schema {
  if (schema.anyOf) return { ...schema, anyOf: schema.anyOf.map((form) => withFileParts(form, whole)) };
  if (schema.properties) return withFields(schema, (key, field) => (PARTS.includes(key) ? orFile(field) : field));
  if (!isSchema(schema.items)) return schema;
  const entry = withFileParts(schema.items, false);
  return { ...schema, items: whole ? orFile(entry) : entry };
}

/** A spec's schema, with files allowed in its market. */
export function withFiles(spec: Schema): Schema {
  const marketField = (key: string, field: Schema): Schema => {
    const own = ["vols", "dividends", "quanto"].includes(key) ? withFileParts(field, WHOLE.includes(key)) : field;
    return WHOLE.includes(key) ? orFile(own) : own;
  };
  const whole = withFields(spec, (key, field) => (key === "market" ? withFields(field, marketField) : field));
  return { ...whole, definitions: { file: fileSchema() } };
}
