export { fromNpz, operatorFromNpz, toNpz } from "./storage/npz";
