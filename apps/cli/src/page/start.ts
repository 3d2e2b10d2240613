import { element } from "./dom";

/** The bytes that the command wrote into the page. */
export function embeddedData(): Uint8Array {
  const text = atob(document.getElementById("data")?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Shows any error from now on: a chart that failed to follow its controls must not pass for a right one. */
export function failureAlert(): HTMLElement {
  const failure = element("div", { role: "alert", hidden: "" });
  function report(error: unknown): void {
    failure.textContent = `This view cannot be drawn. ${error instanceof Error ? error.message : String(error)}`;
    failure.hidden = false;
  }
  window.addEventListener("error", (event) => report(event.error));
  window.addEventListener("unhandledrejection", (event) => report(event.reason));
  document.body.append(failure);
  return failure;
}
