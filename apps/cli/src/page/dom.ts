type Child = Node | string | undefined;

/** Makes an element. Strings become text nodes, so nothing that a surface or a market holds is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== undefined));
  return made;
}

/** An entry of a chart's legend. */
export function key(kind: "payoff" | "exercise" | "fit" | "quote" | "arbitrage", text: string): HTMLElement {
  return element("span", { class: `key ${kind}` }, text);
}

export function card(id: string, heading: readonly Child[], ...body: readonly Child[]): HTMLElement {
  return element("section", { id, class: "card" }, element("div", { class: "heading" }, ...heading), ...body);
}
