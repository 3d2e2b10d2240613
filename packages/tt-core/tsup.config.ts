import { library } from "../../tsup.library";

export default library({ index: "src/index.ts", linalg: "src/linalg/index.ts", npz: "src/npz.ts" });
