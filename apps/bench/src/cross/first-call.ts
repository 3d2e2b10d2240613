// Prints the seconds that a process's first cross takes, compilation included.
import { cross } from "@fullgrid/tt-cross";
import { stopwatch } from "../harness";
import { PROBLEMS } from "./problems";

const [{ f, sizes, tolerance }] = PROBLEMS;
console.log(stopwatch(() => cross(f, sizes, { tolerance })).seconds);
