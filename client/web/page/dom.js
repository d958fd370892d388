// Makes elements. A string only ever becomes a text node, never markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Child} children
 */
export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  return fill(made, ...children);
}

/**
 * Replaces the children, leaving out those that are false or missing.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(
    ...children.filter((child) => child instanceof Node || typeof child === "string"),
  );
  return parent;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 */
export function button(label, action, className = "") {
  return Object.assign(element("button", className, label), { type: "button", onclick: action });
}

/** @param {number} fraction Any but 0 stays visible. */
export function bar(fraction, className = "") {
  const filled = element("div");
  filled.style.width = fraction > 0 ? `max(2px, ${100 * fraction}%)` : "0";
  return element("div", `bar ${className}`, filled);
}

/**
 * Hides a button. If that has the keyboard's focus, `heir` gets it, so that the user keeps their place.
 * @param {HTMLElement} spent
 * @param {HTMLElement} heir
 */
export function retire(spent, heir) {
  if (document.activeElement === spent)
    Object.assign(heir, { tabIndex: -1 }).focus({ preventScroll: true });
  spent.hidden = true;
}

/**
 * Shows the first few items, and more of them on request, so that any number is quick.
 * @template Item
 * @param {HTMLElement} parent
 * @param {Item[]} items
 * @param {(item: Item) => Node[]} render
 * @param {number} first
 * @returns {HTMLElement} The button that shows more.
 */
export function paged(parent, items, render, first) {
  let done = 0;
  /** @param {number} count */
  const add = (count) => {
    parent.append(...items.slice(done, done + count).flatMap(render));
    done += count;
    if (done >= items.length) retire(more, parent);
    more.textContent = `Show more (${(items.length - done).toLocaleString("en")} left)`;
  };
  const more = button("", () => add(100), "more");
  add(first);
  return more;
}

/**
 * @template Item
 * @typedef {[title: string, className: string, cell: (item: Item) => Child]} Column
 */

/**
 * @template Item
 * @param {Column<Item>[]} columns
 * @param {Item[]} items
 */
export function table(columns, items, first = 8) {
  const head = element("tr", "", ...columns.map(([title, kind]) => element("th", kind, title)));
  const body = element("tbody");
  /** @param {Item} item */
  const row = (item) => [
    element("tr", "", ...columns.map(([, kind, cell]) => element("td", kind, cell(item)))),
  ];
  const more = paged(body, items, row, first);
  const scroller = element(
    "div",
    "scroller",
    element("table", "", element("thead", "", head), body),
  );
  return element("div", "", scroller, more);
}

/** @param {unknown} error */
export function errorBox(error) {
  const text = error instanceof Error ? error.message : String(error);
  const isOutage = error instanceof Error && "code" in error && error.code === "UNAVAILABLE";
  const box = isOutage
    ? element(
        "div",
        "error",
        "The search service is unavailable just now. Try again in a moment, or tell whoever runs it.",
        element("details", "", element("summary", "", "Details"), text),
      )
    : element("p", "error", text.charAt(0).toUpperCase() + text.slice(1));
  box.setAttribute("role", "alert");
  return box;
}
