export { multiply } from "./first";
