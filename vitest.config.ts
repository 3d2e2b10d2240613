import { defineConfig } from "vitest/config";

// Tests run on the packages' sources, so that a change needs no build to be tested.
const conditions = ["@fullgrid/source", "node", "import"];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/*.test.ts"],
    setupFiles: ["test/seed.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
