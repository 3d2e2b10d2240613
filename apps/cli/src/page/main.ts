// The script of the page that `fullgrid plot` writes.
import { decodeSurface } from "@fullgrid/bs-pricing";
import { element } from "./dom";
import { Explorer } from "./explorer";
import { header } from "./header";
import { marketPanel } from "./market/panel";
import { SurfaceReader } from "./surface-reader";

function embeddedSurface(): Uint8Array {
  const text = atob(document.getElementById("surface")?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

// A chart that failed to follow its controls must not pass for a right one.
const failure = element("div", { role: "alert", hidden: "" });
function report(error: unknown): void {
  failure.textContent = `This view cannot be drawn. ${error instanceof Error ? error.message : String(error)}`;
  failure.hidden = false;
}
window.addEventListener("error", (event) => report(event.error));
window.addEventListener("unhandledrejection", (event) => report(event.reason));
document.body.append(failure);

const surface = decodeSurface(embeddedSurface());
const explorer = new Explorer(new SurfaceReader(surface), () => (failure.hidden = true));
document.body.append(header(surface), failure, explorer.node, marketPanel(surface));
explorer.change();
window.addEventListener("resize", () => explorer.change());
