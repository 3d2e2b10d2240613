import { link, type Markish, text } from "@observablehq/plot";
import type { LevelLine, Place } from "./levels";
import { MARGINS } from "./marks";

/** In pixels. Labels that are closer than a line of text would overlap, and only the first is written. */
const LABEL = { height: 13, inset: 6 };

/** A chart's size in pixels, and the spans of its axes. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** Dotted lines, each with its label along it. */
export function levelMarks(lines: readonly LevelLine[], frame: Frame, colour: string, halo: string): Markish[] {
  const x = ([share]: Place): number => frame.x[0] + share * (frame.x[1] - frame.x[0]);
  const y = ([, share]: Place): number => frame.y[0] + share * (frame.y[1] - frame.y[0]);
  const pixels = ([across, up]: Place): number[] => [
    across * (frame.width - MARGINS.marginLeft - MARGINS.marginRight),
    up * (frame.height - MARGINS.marginTop - MARGINS.marginBottom),
  ];
  const distance = (a: Place, b: Place): number => Math.hypot(...pixels([a[0] - b[0], a[1] - b[1]]));

  function labelOf({ start, end, label }: LevelLine): Markish {
    const [run, rise] = pixels([end[0] - start[0], end[1] - start[1]]);
    // Text reads from left to right, or upwards, and stands on its line.
    const sense = Math.sign(run || rise);
    const angle = Math.atan2(sense * rise, sense * run);
    const [along, above] = [-sense * LABEL.inset, 0.65 * LABEL.height];
    return text([[x(end), y(end)]], {
      text: () => label,
      textAnchor: sense > 0 ? "end" : "start",
      rotate: (-180 / Math.PI) * angle,
      dx: along * Math.cos(angle) - above * Math.sin(angle),
      dy: -along * Math.sin(angle) - above * Math.cos(angle),
      fill: colour,
      stroke: halo,
      strokeWidth: 2.5,
    });
  }

  const labelled: LevelLine[] = [];
  for (const line of lines)
    if (labelled.every(({ end }) => distance(end, line.end) >= LABEL.height)) labelled.push(line);
  const ends = {
    x1: lines.map(({ start }) => x(start)),
    y1: lines.map(({ start }) => y(start)),
    x2: lines.map(({ end }) => x(end)),
    y2: lines.map(({ end }) => y(end)),
  };
  return [
    // The halo keeps a line in sight on the lightest colours.
    link(lines, { ...ends, stroke: halo, strokeOpacity: 0.45 }),
    link(lines, { ...ends, stroke: colour, strokeDasharray: "2 3", className: "levels" }),
    labelled.map(labelOf),
  ];
}
