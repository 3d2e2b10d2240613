import * as z from "zod/mini";
import { withFiles } from "./file-schema";
import { withOtherForms } from "./other-forms";
import { specSchema } from "./schema";

/**
 * The JSON Schema of a spec file, made from the validator. It describes each field in its standard spelling;
 * `validateSpec` also checks the fields against one another.
 */
export function specJsonSchema(): Record<string, unknown> {
  const { $schema, ...rest } = z.toJSONSchema(specSchema(), {
    target: "draft-7",
    unrepresentable: "any",
    override: ({ jsonSchema }) => {
      // A file cannot hold a function, so of the two forms of a contract only the one with a named payoff remains.
      const named = jsonSchema.anyOf?.[0].oneOf;
      if (!named) return;
      delete jsonSchema.anyOf;
      jsonSchema.oneOf = named;
    },
  });
  return { $schema, title: "Fullgrid spec", ...withOtherForms(withFiles(rest)) };
}
