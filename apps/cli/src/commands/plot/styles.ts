export const STYLES = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --line: #dfe2e8; --ink: #1a2130; --faint: #5d6779;
  --accent: #2460c9; --exercise: #f2552c;
  --series-0: #e08a1e; --series-1: #c4508f; --series-2: #2a9d8f; --series-3: var(--accent);
}
@media (prefers-color-scheme: dark) {
  :root { --page: #10141b; --card: #191f29; --line: #303847; --ink: #e6e9ef; --faint: #98a2b3; --accent: #74a9ff; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 1600px; margin: 0 auto; padding: 20px 24px; background: var(--page); color: var(--ink);
  font: 14px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
h1 { margin: 0; font-size: 22px; letter-spacing: -0.01em; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 14px; overflow-wrap: anywhere; }
header p { margin: 2px 0 16px; color: var(--faint); }
[role="alert"] { margin: 0 0 16px; padding: 10px 14px; border-left: 4px solid var(--exercise); background: var(--card); }
[role="alert"]:not([hidden]) + main :is(.chart, #readout) { opacity: 0.2; }

main { display: grid; grid-template-columns: 300px minmax(0, 3fr) minmax(0, 2fr); gap: 16px; align-items: start; }
main.no-map { grid-template-columns: 300px minmax(0, 1fr); }
@media (max-width: 1100px) {
  main { grid-template-columns: 300px minmax(0, 1fr); }
  main > :first-child { grid-row: span 2; }
}
@media (max-width: 720px) { main, main.no-map { grid-template-columns: minmax(0, 1fr); } }
.column { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
.card { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 14px 16px; }
.card { border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.heading { display: flex; flex-wrap: wrap; gap: 4px 14px; align-items: center; min-height: 22px; }
.heading h2 { margin-right: auto; }

select, button, input { min-width: 0; color: inherit; font: inherit; accent-color: var(--accent); }
select, button, input[type="number"] { padding: 3px 6px; border: 1px solid var(--line); border-radius: 6px; background: var(--card); }
button { padding: 0 8px; color: var(--accent); cursor: pointer; }
.choices { display: flex; gap: 8px; }
.choices:not(:has(label:not([hidden]))) { display: none; }
.choices label { display: grid; flex: 1; min-width: 0; color: var(--faint); font-size: 12px; }
.choices select { color: var(--ink); font-size: 14px; }
.choices label:has([name="measure"]) { min-width: 92px; }
.sliders { display: grid; gap: 6px; max-height: 340px; overflow-y: auto; }
.slider { display: grid; grid-template-columns: 70px minmax(0, 1fr) 72px; gap: 8px; align-items: center; }
.slider input[type="number"] { appearance: textfield; text-align: right; }
.slider input::-webkit-inner-spin-button { display: none; }
.slider span, th { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

dl { display: grid; grid-template-columns: auto 1fr; gap: 2px 12px; align-items: baseline; margin: 0; }
dt, thead { color: var(--faint); }
dd { margin: 0; text-align: right; }
#readout dd:first-of-type { color: var(--accent); font-size: 24px; font-weight: 600; }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th, td { padding: 3px 0 3px 6px; border-top: 1px solid var(--line); font-weight: 400; text-align: right; }
th:first-child { max-width: 64px; padding-left: 0; text-align: left; }

.chart { position: relative; cursor: crosshair; --plot-background: var(--card); }
.chart svg, .legend svg { display: block; overflow: visible; font: inherit; font-size: 12px; }
.tip {
  position: absolute; padding: 2px 8px; border-radius: 6px; background: var(--ink); color: var(--card);
  font-size: 12px; white-space: nowrap; pointer-events: none; transform: translate(-50%, -140%);
}
.key { color: var(--faint); font-size: 12px; }
.key::before { content: ""; display: inline-block; width: 18px; margin: 0 6px 3px 0; border-top: 2px solid var(--accent); }
.key.payoff::before { border-top: 2px dashed var(--faint); }
.key.exercise::before { border-top: 3px solid var(--exercise); }

#market { margin-top: 16px; }
#market .heading h2, .sheet .heading h2 { margin-right: 0; }
#market .heading span, .remark, figcaption span { color: var(--faint); font-weight: 400; }
#market .assets { max-height: 420px; overflow: auto; }
#market table { width: auto; }
#market :is(th, td) { min-width: 72px; padding-right: 8px; white-space: nowrap; }
#market th { max-width: 160px; }
#market th:first-child { padding-right: 24px; }
#market thead tr:first-child:not(:last-child) th { border: 0; text-align: center; }
.figures { display: flex; flex-wrap: wrap; gap: 12px 28px; }
.figures:empty { display: none; }
figure { max-width: 100%; margin: 6px 0 0; }
figure svg { display: block; overflow: visible; font: inherit; font-size: 12px; }
figcaption { font-size: 13px; font-weight: 600; overflow-wrap: anywhere; }
figcaption span { float: right; margin-left: 8px; font-size: 12px; }
figure .keys { display: flex; flex-wrap: wrap; gap: 0 10px; }
figure .keys:not(:empty) { margin-top: 6px; }
figure .key::before { width: 10px; margin-right: 4px; border-color: var(--series); }

/* Charts are sized before they are drawn, so a scroll bar must not appear with them. */
html:has(.sheet) { overflow-y: scroll; }
main.sheet { grid-template-columns: 300px minmax(0, 1fr); }
main.sheet > :first-child { grid-row: auto; }
@media (max-width: 820px) { main.sheet { grid-template-columns: minmax(0, 1fr); } }
.sheet dd { overflow-wrap: anywhere; }
.sheet .heading .remark { margin-right: auto; }
.sheet p { margin: 0; font-size: 12px; }
.sheet .rows { max-height: 300px; overflow-y: auto; }
.sheet .rows th:first-child { max-width: none; white-space: pre-line; }
.key:is(.quote, .arbitrage)::before { width: 7px; height: 7px; margin-bottom: 0; border: 1.5px solid var(--ink); border-radius: 50%; }
.key.arbitrage::before { border-color: var(--exercise); background: var(--exercise); }
details { margin: 0 0 16px; overflow-wrap: anywhere; }
summary { margin-bottom: 8px; color: var(--faint); cursor: pointer; }
details > div { max-height: 40vh; overflow-y: auto; }
details [role="alert"] { margin-bottom: 4px; padding: 6px 14px; }
`;
