// The command under `ulimit -v`, as batch schedulers set it. Only Linux enforces that limit.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { env, example, expectRefusal, fullgrid, json, main, parseCsv, scratch } from "./harness";

const file = scratch();
const call = example("european-call.json");

/** The arguments of a shell that runs Node within 8 GB. */
const limited = (...args: string[]) => ["-c", `ulimit -v ${8 * 2 ** 20} && exec "$@"`, "sh", process.execPath, ...args];
const within = (args: string[], input = "") =>
  spawnSync("sh", limited(main, ...args), { encoding: "utf8", maxBuffer: 2 ** 28, env, input });

const market = { spots: [10, 11], vols: 0.2, rate: 0.05, correlation: 0.4 };
const contract = { payoff: "basket", type: "put", strike: 21, maturity: 1 };
const spec = file("spec.json", JSON.stringify({ market, contract }));

describe.runIf(process.platform === "linux" && process.allowedNodeEnvironmentFlags.has("--disable-wasm-trap-handler"))(
  "within 8 GB of address space",
  () => {
    test("a solve and a query on threads give the digits that they give without a limit", () => {
      const surface = file("put.fgs");
      expect(within(["solve", spec, "--out", surface]).status).toBe(0);
      const query = [
        "query",
        surface,
        "--scenarios",
        file("long.csv", `S1,S2\n${"10.123456,10.987654\n".repeat(30_000)}`),
      ];
      const [capped, free] = [within([...query, "--workers", "2"]), fullgrid([...query, "--workers", "1"])];
      expect(capped.status, capped.stderr).toBe(0);
      expect(capped.stdout === free.stdout).toBe(true);
    });

    test("a book starts only the workers that fit, and says so", () => {
      const book = Array.from({ length: 8 }, (_, id) => JSON.stringify({ id, market, contract })).join("\n");
      const { status, stdout, stderr } = within(["book", "-", "--out", "-", "--workers", "64"], book);
      expect(status, stderr).toBe(0);
      expect(stderr).toMatch(/room for only \d of 64 workers/);
      expect(parseCsv(stdout).map(({ price }) => Number(price))).toEqual(Array(8).fill(json(["price", spec]).price));
    });

    test("a refusal keeps its exit code, and a file that the shell opened is read", () => {
      expectRefusal(within(["price", file("absent.json")]), /no such file/);
      const opened = openSync(call, "r");
      const { status } = spawnSync("sh", limited(main, "price", "/dev/fd/3"), { env, stdio: [0, "ignore", 2, opened] });
      closeSync(opened);
      expect(status).toBe(0);
    });

    test.each(["SIGTERM", "SIGKILL"] as const)("%s leaves no process behind", async (signal) => {
      const endless = {
        id: "endless",
        market: { ...market, spots: [9, 10, 11, 12, 13] },
        contract: { ...contract, payoff: "min", strike: 10, exercise: "american" },
        solver: { tolerance: 1e-7 },
      };
      const book = file("endless.jsonl", JSON.stringify(endless));
      const child = spawn("sh", limited(main, "book", book, "--out", "-", "--workers", "1"), { env });
      await once(child.stdout, "data");
      child.kill(signal);
      // The pipes close only when every process that holds them has ended.
      expect((await once(child, "close"))[1]).toBe(signal);
    });
  },
);
