import { createHash } from "node:crypto";
import { STYLES } from "./styles";

export interface PageParts {
  readonly title: string;
  /** The bytes of a surface file. */
  readonly surface: Uint8Array;
  /** The bundle of `page/main.ts`. */
  readonly script: string;
  readonly licences: string;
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
export function pageOf({ title, surface, script, licences }: PageParts): string {
  const code = inlineScript(script);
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
<noscript>This page computes its prices in the browser, and needs JavaScript.</noscript>
<script id="surface" type="application/octet-stream">${Buffer.from(surface).toString("base64")}</script>
<script>${code}</script>
<template id="licences">${escapeText(licences)}</template>
</body>
</html>
`;
}
