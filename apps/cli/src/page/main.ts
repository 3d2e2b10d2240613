// The script of the page that `fullgrid plot` writes.
import { decodeSurface } from "@fullgrid/bs-pricing";
import { Explorer } from "./explorer";
import { header } from "./header";
import { marketPanel } from "./market/panel";
import { embeddedData, failureAlert } from "./start";
import { SurfaceReader } from "./surface-reader";

const failure = failureAlert();
const surface = decodeSurface(embeddedData());
const explorer = new Explorer(new SurfaceReader(surface), () => (failure.hidden = true));
document.body.append(header(surface), failure, explorer.node, marketPanel(surface));
explorer.change();
window.addEventListener("resize", () => explorer.change());
