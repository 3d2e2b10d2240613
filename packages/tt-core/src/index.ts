export type { Core, OperatorCore, TensorTrain, TrainOperator } from "./types";
export { createRandom } from "./random";
export * from "./first";
export { entry, evaluate } from "./train/evaluate";
