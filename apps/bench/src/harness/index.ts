export { measureNode, measureScript, type ChildOptions, type ChildRun } from "./child";
export { describeMachine } from "./machine";
export { publish, quick, repositoryPath, type Report } from "./publish";
export { findPython } from "./python";
export { formatError, formatMegabytes, formatRatio, formatSeconds, toMarkdown, type Table } from "./table";
export { median, stopwatch, time, timeInterleaved, timingOf, type Timing, type TimingOptions } from "./timing";
