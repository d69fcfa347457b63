// Acts on the page of a trace as a user would, and leaves what it showed in the document.

/** @type {(string | number)[]} The test puts them here. */
const actions = ACTIONS;

/** @type {(selector: string, within?: ParentNode) => string[]} */
const texts = (selector, within = document) => [...within.querySelectorAll(selector)].map((found) => found.textContent ?? "");

/** @type {() => object} */
const look = () => ({
  notice: texts("#notice")[0],
  runs: [...document.querySelectorAll("main article")].map((run) => ({
    event: texts(".event", run)[0],
    program: texts("pre", run)[0],
    lit: texts("pre mark", run).join(),
    equation: texts(".formula", run)[0].trim(),
    environment: texts(".environment li", run).join(", "),
    waiting: texts(".continuation li", run)[0],
    arrows: texts(".arrow", run).join(", "),
  })),
});

const seen = [look()];
for (const action of actions) {
  const slider = /** @type {HTMLInputElement} */ (document.querySelector("#slider"));
  if (typeof action === "number") Object.assign(slider, { value: action }).dispatchEvent(new Event("input"));
  else document.dispatchEvent(new KeyboardEvent("keydown", { key: action }));
  seen.push(look());
}
const textContent = JSON.stringify(seen).replaceAll("<", "\\u003c");
document.body.append(Object.assign(document.createElement("script"), { id: "seen", type: "application/json", textContent }));
