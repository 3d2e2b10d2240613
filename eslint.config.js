import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/dist/", "**/.turbo/", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "@typescript-eslint/consistent-type-imports": "error" },
  },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // The packages run in a browser too, and never print.
    files: ["packages/*/src/**/*.ts"],
    rules: { "no-console": "error", "no-restricted-globals": ["error", "process", "Buffer"] },
  },
  { files: ["**/test/**/*.ts"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
);
