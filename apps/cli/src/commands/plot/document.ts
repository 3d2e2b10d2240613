import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { STYLES } from "./styles";

export interface PageParts {
  readonly title: string;
  /** What the script draws: the bytes of a surface file, or of a market's JSON. */
  readonly data: Uint8Array;
  /** The name of the script's bundle. */
  readonly script: string;
}

/** A file that the build put beside the command. */
function bundled(name: string): string {
  return readFileSync(new URL(name, import.meta.url), "utf8");
}

function escapeText(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The same program, without the sequences at which an HTML parser ends a script or starts to skip its end. */
function inlineScript(script: string): string {
  return script.replace(/<(?=\/script|!--)/gi, "\\x3C");
}

/** The browser itself then holds the page to its one script, and lets it fetch nothing. */
function policyFor(script: string): string {
  const hash = createHash("sha256").update(script).digest("base64");
  return `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'`;
}

/** One HTML file that holds all that it needs. */
export function pageOf({ title, data, script }: PageParts): string {
  const code = inlineScript(bundled(script));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(code)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(title)}</title>
<style>${STYLES}</style>
</head>
<body>
<noscript>This page is drawn in the browser, and needs JavaScript.</noscript>
<script id="data" type="application/octet-stream">${Buffer.from(data).toString("base64")}</script>
<script>${code}</script>
<template id="licences">${escapeText(bundled("THIRD-PARTY-LICENCES.txt"))}</template>
</body>
</html>
`;
}
