import fc from "fast-check";

// Every property runs on the same inputs each time. Set FC_SEED to explore others.
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 2601), numRuns: 50 });
