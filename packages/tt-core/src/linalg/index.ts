export * from "./matrix";
export * from "./first";
