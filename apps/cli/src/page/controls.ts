import { formatInput } from "../print/numbers";
import { canMove, type Dimension, snap, snapRoughly, valueAt } from "./dimensions";
import { card, element } from "./dom";
import { MEASURES, type View } from "./view";

/** A part of the form, which follows the view. */
export interface Control {
  readonly node: HTMLElement;
  readonly show: (view: View) => void;
}

type Change = (change: (view: View) => Partial<View>) => void;

function group(node: HTMLElement, parts: readonly Control[]): Control {
  return { node, show: (view) => parts.forEach((part) => part.show(view)) };
}

/** The choice of what to draw, and over what. */
export function choices(dimensions: readonly Dimension[], change: Change): Control {
  const places = [...dimensions.keys()];
  const assets = places.slice(0, -1);
  const movable = (place: number): boolean => canMove(dimensions[place]);

  function choice(
    label: string,
    field: keyof View,
    options: readonly (string | number)[],
    isShown: (view: View) => boolean,
  ): Control {
    const texts = options.map((option) => (typeof option === "number" ? dimensions[option].name : option));
    const select = element("select", { name: field }, ...texts.map((text) => element("option", {}, text)));
    select.addEventListener("change", () => change(() => ({ [field]: options[select.selectedIndex] })));
    const node = element("label", {}, label, select);
    const show = (view: View): void => {
      select.selectedIndex = options.findIndex((option) => option === view[field]);
      node.hidden = options.length < 2 || !isShown(view);
    };
    return { node, show };
  }

  const quantity = [
    choice("Show", "measure", MEASURES, () => true),
    choice("In", "first", assets, ({ measure }) => measure === "Delta" || measure === "Gamma"),
    choice("And in", "second", assets, ({ measure }) => measure === "Gamma"),
  ];
  const axes = [
    choice("Across", "across", assets.filter(movable), () => true),
    choice("Up", "up", places.filter(movable), () => assets.filter(movable).length > 1),
  ];
  const rows = [quantity, axes].map((row) => element("div", { class: "choices" }, ...row.map((part) => part.node)));
  return group(element("section", { id: "choices", class: "card" }, ...rows), [...quantity, ...axes]);
}

/** A slider and a box for each spot, and for the date if the surface holds more than today. */
export function sliders(dimensions: readonly Dimension[], change: Change): Control {
  const parts = dimensions.map((dimension, place) => slider(dimension, place, change));
  if (!canMove(dimensions[dimensions.length - 1])) parts.pop();
  const reset = element("button", { type: "button" }, "Reset");
  reset.addEventListener("click", () => change(() => ({ scenario: dimensions.map(({ today }) => today) })));
  const list = element("div", { class: "sliders" }, ...parts.map((part) => part.node));
  return group(card("scenario", [element("h2", {}, "Scenario"), reset], list), parts);
}

function slider(dimension: Dimension, place: number, change: Change): Control {
  const { name, lower, upper, dates } = dimension;
  const limits = { min: String(lower), max: String(upper), step: dates ? "1" : "any" };
  const range = element("input", { type: "range", "aria-label": name, ...limits });
  const box = element("input", { type: "number", "aria-label": name, step: "any" });
  range.disabled = !canMove(dimension);
  box.disabled = range.disabled || dates !== undefined;

  const moveTo = (coordinate: number): void =>
    change(({ scenario }) => (Number.isNaN(coordinate) ? {} : { scenario: scenario.with(place, coordinate) }));
  range.addEventListener("input", () => moveTo(snapRoughly(dimension, range.valueAsNumber)));
  box.addEventListener("change", () => moveTo(snap(dimension, box.valueAsNumber)));
  return {
    node: element("div", { class: "slider" }, element("span", { title: name }, name), range, box),
    show: ({ scenario }) => {
      range.valueAsNumber = scenario[place];
      box.value = formatInput(valueAt(dimension, scenario[place]));
    },
  };
}
