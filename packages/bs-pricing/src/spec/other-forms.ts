// Values keyed by name, triangles and a desk's words are rewritten before the validator sees them, but an editor does.
import { isSchema, type Schema, withFields } from "./file-schema";
import { PER_ASSET } from "./market-assets";
import { PER_CONTRACT_ASSET } from "./select-assets";

const BY_NAME = [PER_ASSET, ...Object.values(PER_CONTRACT_ASSET)].flat().filter((key) => key !== "names");

/** The words that the types know too. */
const WORDS: Readonly<Record<string, string>> = { min: "worst-of", max: "best-of", autocallable: "phoenix" };

function formsOf(field: Schema): Schema[] {
  return field.anyOf ?? [{ ...field, description: undefined }];
}

/** What the last of a field's lists holds. */
function entryOf(field: Schema): Schema {
  return (
    formsOf(field)
      .flatMap(({ items }) => (isSchema(items) ? [items] : []))
      .at(-1) ?? {}
  );
}

function byName(entry: Schema): Schema {
  return { description: "By asset name.", type: "object", minProperties: 1, additionalProperties: entry };
}

function withForms(key: string, field: Schema): Schema {
  const { description } = field;
  if (key === "payoff" || key === "underlying") {
    const words = (field.enum ?? [field.const]).map(String);
    return { description, type: "string", enum: [...words, ...words.flatMap((word) => WORDS[word] ?? [])] };
  }
  if (!BY_NAME.includes(key)) return field;
  const [forms, entry] = [formsOf(field), entryOf(field)];
  if (key !== "correlation") return { description, anyOf: [...forms, byName(entry)] };
  const rho = entryOf(entry);
  const row: Schema = { type: "array", items: { anyOf: [rho, { type: "null" }] } };
  const padded = forms.map((form) => (form.items ? { ...form, items: row } : form));
  return { description, anyOf: [...padded, byName({ anyOf: [rho, entry, byName(rho)] })] };
}

/** A spec's schema, with those forms allowed. */
export function withOtherForms(spec: Schema): Schema {
  const section = (schema: Schema): Schema => {
    if (schema.oneOf) return { ...schema, oneOf: schema.oneOf.map(section) };
    return schema.properties ? withFields(schema, withForms) : schema;
  };
  return withFields(spec, (_, schema) => section(schema));
}
