import { library } from "../../tsup.library";

// ml-levenberg-marquardt is ESM only, which the CJS entry could not require. As a devDependency it is bundled.
export default library({ index: "src/index.ts" });
