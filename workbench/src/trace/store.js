// The store as boxes and arrows. Each pair is drawn once, so sharing and cycles show as arrows that meet.

/** @typedef {[text: string, boxes: number[][]]} Value  A box is the locations of one pair, vector or variable. */
/** @typedef {{locations: number[], names: string[], widths: number[], x: number, y: number}} Box */
/** @typedef {{from: Box, cell: number, to: Box, isFirst: boolean}} Arrow */

const MOST_BOXES = 60;
const [CELL_HEIGHT, ROW_HEIGHT, GAP, LETTER_WIDTH, LONGEST_CONTENT] = [28, 66, 34, 8.5, 36];

/** @type {(location: number) => string} */
const locationName = (location) => "α" + String(location).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);

/** @type {(text: string, longest: number) => string} */
const clipped = (text, longest) => ([...text].length > longest ? [...text].slice(0, longest - 1).join("") + "…" : text);

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const made = /** @type {SVGElement} */ (document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

/** @type {(box: Box, cells?: number) => number} The right edge of a box's first cells. */
const edge = (box, cells = box.widths.length) => box.widths.slice(0, cells).reduce((x, width) => x + width, box.x);

/**
 * Places the boxes that the roots reach: a last cell's to the right, and any other's below.
 * @param {[name: string, locations: number[]][]} roots
 * @param {(location: number) => Value | undefined} contents
 * @returns {{boxes: Box[], arrows: Arrow[], isCut: boolean}}
 */
function arrange(roots, contents) {
  /** @type {Map<number, Box>} */
  const homes = new Map();
  /** @type {Box[]} */
  const boxes = [];
  /** @type {Arrow[]} */
  const arrows = [];
  let [rows, isCut] = [0, false];

  /** @type {(locations: number[], x: number, row?: number) => Box | undefined} */
  function place(locations, x, row) {
    if (boxes.length === MOST_BOXES) return void (isCut = true);
    const letters = locations.map(contents).map((held) => (held?.[1].length ? 0 : [...clipped(held?.[0] ?? "?", LONGEST_CONTENT)].length));
    const widths = letters.map((count) => Math.max(42, count * LETTER_WIDTH + 14));
    row ??= rows++;
    const box = { locations, names: [], widths, x, y: 34 + row * ROW_HEIGHT };
    boxes.push(box);
    locations.forEach((location) => homes.set(location, box));
    for (let cell = locations.length - 1; cell >= 0; cell--) {
      const target = contents(locations[cell])?.[1][0];
      if (!target) continue;
      const known = homes.get(target[0]);
      const to = known ?? (cell === locations.length - 1 ? place(target, edge(box) + GAP, row) : place(target, edge(box, cell)));
      if (to) arrows.push({ from: box, cell, to, isFirst: !known });
    }
    return box;
  }

  const margin = 16 + LETTER_WIDTH * Math.max(0, ...roots.map(([name]) => [...clipped(name, 14)].length));
  for (const [name, locations] of roots) {
    const box = homes.get(locations[0]) ?? place(locations, margin);
    if (name && box?.x === margin && !box.names.length) box.names.push(clipped(name, 14));
  }
  return { boxes, arrows, isCut };
}

/** @type {(arrow: Arrow, others: number) => string} `others` arrows end at the same box, and this one beside them. */
function route({ from, cell, to, isFirst }, others) {
  const [x, y] = [edge(from, cell) + from.widths[cell] / 2, from.y + CELL_HEIGHT / 2];
  if (isFirst) return to.y === from.y ? `M${x} ${y}H${to.x}` : `M${x} ${y}V${to.y}`;
  // Any other arrow leaves downwards or upwards, and runs between the rows.
  const [end, bottom] = [Math.min(to.x + 10 + 16 * others, edge(to) - 4), to.y + CELL_HEIGHT];
  if (to.y === from.y) return `M${x} ${y}C${x} ${bottom + 30} ${end} ${bottom + 30} ${end} ${bottom}`;
  if (to.y < from.y) return `M${x} ${y}C${x} ${y - 44} ${end} ${bottom + 34} ${end} ${bottom}`;
  return `M${x} ${y}C${x} ${y + 44} ${to.x + 34} ${to.y - 34} ${to.x + 34} ${to.y}`;
}

/**
 * @param {[name: string, locations: number[]][]} roots
 * @param {(location: number) => Value | undefined} contents
 * @param {Set<number>} changed
 * @returns {SVGElement}
 */
function drawStore(roots, contents, changed) {
  const { boxes, arrows, isCut } = arrange(roots, contents);
  const width = Math.max(isCut ? 200 : 0, ...boxes.map((box) => edge(box))) + 12;
  const height = Math.max(0, ...boxes.map((box) => box.y)) + CELL_HEIGHT + (isCut ? 50 : 28);
  const picture = shape("svg", { viewBox: `0 10 ${width} ${height}`, role: "img", "aria-label": "The store" });
  // It shrinks a little to fit, and beyond that it scrolls.
  picture.style.width = `clamp(${width / 20}rem, 100%, ${width / 14}rem)`;
  for (const id of ["first-time", "again"]) {
    const head = { id, viewBox: "0 0 10 10", refX: 10, refY: 5, markerUnits: "userSpaceOnUse", markerWidth: 10, markerHeight: 10, orient: "auto" };
    picture.append(shape("marker", head, shape("path", { d: "M0 0L10 5L0 10z" })));
  }
  for (const box of boxes) {
    const middle = box.y + CELL_HEIGHT / 2;
    picture.append(shape("text", { class: "name", x: box.x - 8, y: middle }, box.names.join("")));
    box.locations.forEach((location, cell) => {
      const [x, cellWidth, held] = [edge(box, cell), box.widths[cell], contents(location)];
      const content = held?.[1].length
        ? shape("circle", { cx: x + cellWidth / 2, cy: middle, r: 3.5 })
        : shape("text", { x: x + cellWidth / 2, y: middle }, clipped(held?.[0] ?? "?", LONGEST_CONTENT));
      const parts = [
        shape("title", {}, `${locationName(location)} holds ${held?.[0] ?? "?"}`),
        shape("rect", { x, y: box.y, width: cellWidth, height: CELL_HEIGHT }),
        shape("text", { class: "address", x: x - 1, y: box.y - 9 }, locationName(location)),
      ];
      picture.append(shape("g", { class: changed.has(location) ? "cell changed" : "cell" }, ...parts, content));
    });
  }
  for (const [position, arrow] of arrows.entries()) {
    const others = arrows.slice(position + 1).filter((other) => other.to === arrow.to && !other.isFirst).length;
    const [kind, ends] = [arrow.isFirst ? "first-time" : "again", [arrow.from.locations[arrow.cell], arrow.to.locations[0]]];
    const title = shape("title", {}, ends.map(locationName).join(" → "));
    picture.append(shape("path", { class: `arrow ${kind}`, d: route(arrow, others), "marker-end": `url(#${kind})` }, title));
  }
  if (isCut) picture.append(shape("text", { class: "address", x: 8, y: height - 4 }, `Only ${MOST_BOXES} boxes are drawn.`));
  return picture;
}
