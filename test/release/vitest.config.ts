import { defineConfig } from "vitest/config";

// These tests install from the registry, so they are kept apart from `npm test`.
export default defineConfig({
  test: { include: ["test/release/*.test.ts"], maxWorkers: 2, testTimeout: 500_000, hookTimeout: 500_000 },
});
