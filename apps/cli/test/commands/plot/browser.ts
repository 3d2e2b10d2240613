import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export const browserPath =
  process.env.CHROMIUM_PATH ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export function launch(): Promise<Browser> {
  return chromium.launch({ executablePath: browserPath, args: ["--disable-gpu"] });
}

/** Opens a file. The test fails if the page reports an error or asks for anything outside itself. */
export async function open(browser: Browser, path: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true });
  page.setDefaultTimeout(100_000);
  const url = pathToFileURL(path).href;
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(`asked for ${request.url()}`));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

export async function settled(page: Page): Promise<void> {
  await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
}

export async function choose(page: Page, choices: Record<string, string>): Promise<void> {
  for (const [name, label] of Object.entries(choices)) await page.selectOption(`[name=${name}]`, { label });
  await settled(page);
}

export async function type(page: Page, name: string, value: number): Promise<void> {
  const box = page.getByRole("spinbutton", { name, exact: true });
  await box.fill(String(value));
  await box.blur();
  await settled(page);
}

/** The readout's facts by name, and its columns. */
export async function readout(page: Page) {
  const [names, texts] = await Promise.all(
    ["dt", "dd"].map((tag) => page.locator(`#readout ${tag}`).allTextContents()),
  );
  const column = async (n: number) => (await page.locator(`#readout td:nth-child(${n})`).allTextContents()).map(Number);
  const facts = Object.fromEntries(names.map((name, at) => [name, texts[at]]));
  return { facts, price: Number(facts.Price), spots: await column(2), delta: await column(3), gamma: await column(4) };
}

/** Puts the pointer on the heat map's picture, at shares of its width from the left and its height from the bottom. */
export async function pointAt(page: Page, across: number, up: number): Promise<void> {
  const { x, y, width, height } = (await page.locator("#map .chart image").boundingBox())!;
  await page.mouse.move(x + across * width, y + (1 - up) * height);
}

/** The value that the picture's colour stands for there, by its own colour scale, and whether it is marked for exercise. */
export function paintedAt(page: Page, across: number, up: number): Promise<{ value: number; exercise: boolean }> {
  return page.evaluate(
    async ([across, up]) => {
      const svg = document.querySelector<SVGSVGElement>("#map .chart svg")!;
      const picture = svg.querySelector("image")!;
      const box = picture.getBoundingClientRect();
      const onScreen = new DOMPoint(box.left + across * box.width, box.bottom - up * box.height);
      const within = (node: SVGGraphicsElement) => onScreen.matrixTransform(node.getScreenCTM()!.inverse());

      const image = Object.assign(new Image(), { src: picture.href.baseVal });
      await image.decode();
      const canvas = new OffscreenCanvas(picture.width.baseVal.value, picture.height.baseVal.value);
      const context = canvas.getContext("2d")!;
      context.drawImage(image, 0, 0, canvas.width, canvas.height);
      const painted = context.getImageData(within(picture).x, within(picture).y, 1, 1).data;

      const { domain, apply } = svg.scale("color");
      const distanceOf = (value: number) =>
        Math.hypot(...[0, 1, 2].map((k) => parseInt(apply(value).substr(1 + 2 * k, 2), 16) - painted[k]));
      const values = Array.from({ length: 257 }, (_, at) => domain[0] + (at / 256) * (domain[1] - domain[0]));
      const region = svg.querySelector<SVGPathElement>(".exercise path");
      return {
        value: values.reduce((best, value) => (distanceOf(value) < distanceOf(best) ? value : best)),
        exercise: region?.isPointInFill(within(region)) ?? false,
      };
    },
    [across, up],
  );
}
