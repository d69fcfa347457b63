// Steps through one run, or two. Everything that comes from the program is put into the page as text.

/**
 * Numbers other than `number` and `span` are positions in the lists of a run.
 * @typedef {{number: number, title: string, clause: ?string, equation: number, span: ?[number, number],
 *   written: boolean, arguments: number[], environment: ?number, parent: ?number, tail: boolean}} Step
 * @typedef {[step: number, passed?: number]} Stop  A step begins, or passes a value on.
 * @typedef {[stop: number, location: number, isNew: boolean, value: number]} Write  It is done just before its stop.
 * @typedef {{state: boolean, bindings: [name: string, value: number][], more: boolean}} Environment
 * @typedef {{language: string, length: number, cut: boolean, ending: string, immediate: string, output: string,
 *   equations: string[],
 *   values: Value[], environments: Environment[], steps: Step[], stops: Stop[], writes: Write[]}} Run
 */

/** @type {(selector: string, within?: ParentNode) => HTMLElement} */
const find = (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector));

/** @type {{source: string, runs: Run[], pairs: ?number[][], parting: ?number}} */
const { source, runs, pairs, parting } = JSON.parse(find("#data").textContent ?? "");
const [MOST_WAITING, MOST_WRITES, LEAP] = [30, 6, 50];

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @type {(text: string) => HTMLElement} */
const aside = (text) => element("span", "aside", text);

/** @type {(step: Step) => string | undefined} */
const phraseOf = (step) => step.title.match(/⟦(.+)⟧$/)?.[1];

/** @type {(run: Run, step: Step | undefined) => string | undefined} The phrase around a step that `eval` or a macro made. */
function madePhrase(run, step) {
  const unwritten = [];
  for (; step && !step.written; step = run.steps[step.parent ?? -1]) unwritten.push(step);
  if (!step?.span) return undefined;
  const [written, opening] = [source.slice(...step.span).replace(/\s+/g, " "), step.title.split("⟦")[0] + "⟦"];
  return unwritten.filter((inner) => inner.title.startsWith(opening)).map(phraseOf).findLast((phrase) => phrase && !written.includes(phrase.replace(/…$/, "")));
}

/** @type {(view: HTMLElement, run: Run, step: Step | undefined) => void} */
function showProgram(view, run, step) {
  const made = madePhrase(run, step);
  find(".made", view).replaceChildren(...(made ? [aside("The dashed phrase is running "), element("mark", "", made)] : []));
  const [start, end] = step?.span ?? [0, 0];
  const mark = element("mark", step?.written ? "" : "around", source.slice(start, end));
  find("pre", view).replaceChildren(source.slice(0, start), step?.span ? mark : "", source.slice(end));
  const panel = find(".program", view);
  const isVisible = mark.offsetTop > panel.scrollTop && mark.offsetTop + 30 < panel.scrollTop + panel.clientHeight;
  if (step?.span && !isVisible) panel.scrollTop = mark.offsetTop - panel.clientHeight / 3;
}

/** @type {(waiter: Step, awaited: Step) => (Node | string)[]} A step that waits, with a hole for the value. */
function context(waiter, awaited) {
  const [outer, inner] = [waiter.span, awaited.span];
  if (!(waiter.written && awaited.written && outer && inner && outer[0] <= inner[0] && inner[1] <= outer[1])) {
    // With no places to go by, the hole is where the phrase is, if it is there just once.
    const [whole, part] = [waiter, awaited].map(phraseOf);
    const around = whole && part ? whole.split(part) : [];
    if (around.length !== 2) return [clipped(waiter.title, 36), aside(" waits for "), clipped(awaited.title, 24)];
    return [`${waiter.title.split("⟦")[0]}⟦${around[0]}`, element("mark", "", "□"), `${around[1]}⟧`];
  }
  const [before, after] = [source.slice(outer[0], inner[0]), source.slice(inner[1], outer[1])].map((text) => text.replace(/\s+/g, " "));
  const start = before.length > 30 ? "…" + before.slice(-29) : before;
  return [`${waiter.title.split("⟦")[0]}⟦${start}`, element("mark", "", "□"), `${clipped(after, 30)}⟧`];
}

/** @type {(run: Run, step: Step | undefined) => HTMLElement[]} */
function continuation(run, step) {
  const items = [];
  let count = 0;
  for (let awaited = step; awaited && awaited.parent !== null; awaited = run.steps[awaited.parent]) {
    if (!awaited.tail && count++ < MOST_WAITING) items.push(element("li", "", ...context(run.steps[awaited.parent], awaited)));
  }
  if (count > MOST_WAITING) items.push(element("li", "", aside(`and ${count - MOST_WAITING} more`)));
  return step ? [...items, element("li", "", aside("the end of the run"))] : [];
}

/** @type {(view: HTMLElement, run: Run, environment: Environment | undefined) => void} */
function showEnvironment(view, run, environment) {
  const items = (environment?.bindings ?? []).map(([name, value]) => element("li", "", `${name} ↦ ${run.values[value][0]}`));
  if (environment?.more) items.push(element("li", "", aside("and more")));
  find(".environment h2", view).textContent = environment?.state ? "State" : "Environment";
  find(".environment ul", view).replaceChildren(...(items.length ? items : [aside("only the initial one")]));
}

/** @type {(view: HTMLElement, run: Run, stop: number, environment: Environment | undefined, held: number[]) => void} */
function showStore(view, run, stop, environment, held) {
  const done = run.writes.filter(([before]) => before <= stop);
  const [store, latest] = [new Map(done.map(([, location, , value]) => [location, value])), done.filter(([before]) => before === stop)];
  const named = [...(environment?.bindings ?? [])].reverse();
  /** @type {[string, number[]][]} */
  const roots = [];
  named.forEach(([name, value]) => run.values[value][1].forEach((box) => roots.push([name, box])));
  held.forEach((value) => run.values[value][1].forEach((box) => roots.push(["", box])));
  latest.forEach(([, location]) => roots.push(["", [location]]));
  const changed = new Set(latest.map(([, location]) => location));
  const picture = drawStore(roots, (location) => run.values[store.get(location) ?? -1], changed);
  find(".picture", view).replaceChildren(roots.length ? picture : aside("nothing that this step can reach"));
  const writes = latest.map(([, location, isNew, value]) => `${isNew ? "alloc" : "assign"} ${locationName(location)} ← ${clipped(run.values[value][0], 40)}`);
  const more = writes.length > MOST_WRITES ? [`and ${writes.length - MOST_WRITES} more`] : [];
  find(".writes", view).textContent = [...writes.slice(0, MOST_WRITES), ...more].join(";  ");
}

/** @type {(view: HTMLElement, run: Run, stop: number) => void} The stop after the last is the end of the run. */
function showRun(view, run, stop) {
  const isEnd = stop === run.stops.length;
  // A run that fails or is cut is left showing where that happened.
  const [position, passed] = run.stops[isEnd ? stop - 1 : stop] ?? [];
  /** @type {Step | undefined} */
  const step = run.steps[position];
  const values = passed === undefined ? (step?.arguments ?? []) : [passed];
  const texts = values.map((value) => run.values[value][0]);
  /** @type {(Node | string)[]} */
  let event = [run.ending, ...(run.output ? [aside("  Output: "), run.output] : [])];
  if (run.immediate) event.push(aside(`  ${run.immediate}`));
  if (step && !isEnd) event = passed === undefined ? [[step.title, ...texts].join(" ")] : [step.title, aside(" passes on "), element("mark", "", ...texts)];
  view.classList.toggle("passing", passed !== undefined);
  find(".counter", view).textContent = `${run.language}, ${step && !isEnd ? `step ${step.number} of ${run.length}` : "the end"}`;
  find(".event", view).replaceChildren(...event);
  find(".equation h2", view).textContent = step?.clause ? `Equation: ${step.clause}` : "Equation";
  // Equations come from the language's definition, and are escaped already.
  find(".formula", view).innerHTML = step ? run.equations[step.equation] : "";
  find(".continuation ol", view).replaceChildren(...continuation(run, step));
  const environment = run.environments[step?.environment ?? -1];
  showProgram(view, run, step);
  showEnvironment(view, run, environment);
  showStore(view, run, stop, environment, values);
}

const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const template = /** @type {HTMLTemplateElement} */ (find("#run"));
const views = runs.map(() => find("main").appendChild(/** @type {HTMLElement} */ (find("article", template.content).cloneNode(true))));
const last = pairs ? pairs.length - 1 : runs[0].stops.length;
let current = 0;

/** @type {(position: number) => void} */
function go(position) {
  current = Math.max(0, Math.min(last, position));
  slider.value = String(current);
  runs.forEach((run, side) => showRun(views[side], run, pairs ? pairs[current][side] : current));
  const notices = runs.filter((run) => run.cut).map((run) => `The trace of ${run.language} is cut after ${run.length} steps.`);
  if (parting === null) notices.push(pairs ? "The runs do not part." : "");
  else notices.push(["The runs agree so far.", "The runs part here.", "The runs have parted."][Math.sign(current - parting) + 1]);
  find("#notice").textContent = notices.join(" ").trim();
  find("main").classList.toggle("parted", parting !== null && current >= parting);
}

function switchTheme() {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

/** @type {Record<string, (distance: number) => void>} By the id of their buttons. */
const actions = {
  first: () => go(0),
  back: (distance) => go(current - distance),
  forward: (distance) => go(current + distance),
  last: () => go(last),
  parting: () => go(parting ?? current),
  theme: switchTheme,
};
/** @type {Record<string, string>} A presenter's remote sends PageUp and PageDown. */
const keys = { Home: "first", ArrowLeft: "back", PageUp: "back", ArrowRight: "forward", PageDown: "forward", End: "last", p: "parting", t: "theme" };

Object.entries(actions).forEach(([id, action]) => find(`#${id}`).addEventListener("click", () => action(1)));
document.addEventListener("keydown", (event) => {
  const action = actions[keys[event.key] ?? keys[event.key.toLowerCase()]];
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action(event.shiftKey ? LEAP : 1);
});
slider.max = String(last);
slider.addEventListener("input", () => go(slider.valueAsNumber));
find("#parting").hidden = parting === null;
find("main").classList.toggle("two", runs.length === 2);

/** Goes to the step that the address names, as in `trace.html#12`, or else to where the runs part. */
function goToStart() {
  const stop = runs[0].stops.findIndex(([step]) => `#${runs[0].steps[step].number}` === location.hash);
  go(stop < 0 ? (parting ?? 0) : (pairs?.findIndex(([first]) => first === stop) ?? stop));
}
addEventListener("hashchange", goToStart);
goToStart();
