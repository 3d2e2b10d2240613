import { arch, availableParallelism, cpus, totalmem, type } from "node:os";

/** The hardware and runtime, with nothing that identifies the machine or its user. */
export function describeMachine(): string {
  const processor = cpus()[0]?.model.replace(/\s+/g, " ").trim() ?? "unknown processor";
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  return `${processor}, ${availableParallelism()} cores, ${memory}, ${type()} ${arch()}, Node ${process.versions.node}`;
}
