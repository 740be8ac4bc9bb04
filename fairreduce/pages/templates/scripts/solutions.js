// Showing a solution in a figure: marks, colours, and tours on a graph; schedules, bins and round trips beside a table.

function add(parent, tag, attributes, text = "") {
  const isDrawn = tag === "svg" || parent instanceof SVGElement;
  const element = parent.appendChild(isDrawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag));
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.textContent = text;
  return element;
}

const stepsOf = (order, isOpen) => order.map((item, place) => [item, order[(place + 1) % order.length]]).slice(0, isOpen ? -1 : undefined);
const [BAR_LEFT, BAR_WIDTH, BAR_STEP] = [76, 330, 30];

// Each row is a name, its bars as [start, length, text], and the limit that they must keep to.
function drawBars(holder, rows, key) {
  const ends = rows.flatMap(([, bars, limit]) => [limit, ...bars.map(([start, length]) => start + length)]);
  const scale = BAR_WIDTH / Math.max(1, ...ends);
  const svg = add(holder, "svg", { class: "graph", width: BAR_LEFT + BAR_WIDTH + 40, height: rows.length * BAR_STEP + 4 });
  rows.forEach(([name, bars, limit], row) => {
    const [y, line] = [row * BAR_STEP + 4, BAR_LEFT + limit * scale];
    add(svg, "text", { class: "caption", x: 0, y: y + 16 }, name);
    for (const [start, length, text] of bars) {
      const bar = add(svg, "g", { "data-colour": start + length > limit ? 1 : 0 });
      add(bar, "rect", { x: BAR_LEFT + start * scale, y, width: length * scale, height: 22, rx: 3 });
      if (length * scale > 7 * text.length) add(bar, "text", { x: BAR_LEFT + (start + length / 2) * scale, y: y + 16 }, text);
    }
    add(svg, "path", { class: "limit", d: `M${line},${y - 3} v28` });
  });
  add(holder, "p", { class: "key" }, key);
}

function laidEndToEnd(items, lengths) {
  let time = 0;
  return items.map((item) => [(time += Number(lengths[item])) - Number(lengths[item]), Number(lengths[item]), `${lengths[item]}`]);
}

const DRAWINGS = {
  schedule(holder, end, order) {
    const bars = laidEndToEnd(order, end.data[end.drawing.lengths]);
    const rows = order.map((job, place) => [end.part(end.dimension, job).name, [bars[place]], Number(end.data[end.drawing.limits][job])]);
    drawBars(holder, rows, "Time runs to the right. A line is the job's deadline, and a red job is late.");
  },
  bins(holder, end, digits) {
    const members = (group) => [...digits.keys()].filter((item) => digits[item] === group);
    const row = (_, group) => [`group ${group}`, laidEndToEnd(members(group), end.data[end.drawing.lengths]), Number(end.data[end.drawing.limit])];
    drawBars(holder, Array.from({ length: end.radices[0] || 0 }, row), `The line is the ${end.drawing.limit}, and a red item passes it.`);
  },
  tour(holder, end, order) {
    const svg = add(holder, "svg", { class: "graph", width: 280, height: 230, viewBox: "-140 -115 280 230" });
    const at = (city) => [Math.sin, (angle) => -Math.cos(angle)].map((axis) => 95 * axis((Math.PI * (2 * city - 1)) / order.length));
    for (const [from, to] of stepsOf(order).filter(([a, b]) => a !== b)) {
      const edge = add(svg, "g", { class: "edge chosen" });
      const [x, y] = at(from).map((own, axis) => 0.6 * own + 0.4 * at(to)[axis]);
      add(edge, "path", { d: `M${at(from)} L${at(to)}` });
      add(edge, "text", { class: "mark", x, y: y + 4 }, end.data[end.drawing.lengths][from][to]);
    }
    order.forEach((city) => {
      const [[x, y], vertex] = [at(city), add(svg, "g", {})];
      add(vertex, "rect", { x: x - 15, y: y - 14, width: 30, height: 28, rx: 14 });
      add(vertex, "text", { x, y: y + 4.5 }, end.part(end.dimension, city).name.replace(/^\S+ /, ""));
    });
    add(holder, "p", { class: "key" }, "The tour, with the length of each step.");
  },
};

function markOnGraph(figure, end, digits) {
  const isOnVertices = Boolean(digits) && end.dimension === "vertices";
  for (const vertex of figure.querySelectorAll(".vertex")) {
    const digit = isOnVertices ? digits[vertex.index] : undefined;
    const marks = { subset: () => "✓".repeat(digit), order: () => digits.indexOf(vertex.index) + 1 };
    setData(vertex, "colour", end.kind in marks ? undefined : digit);
    vertex.querySelector(".mark").textContent = digit === undefined ? "" : (marks[end.kind]?.() ?? digit);
  }
  if (end.kind !== "order") return;
  const steps = stepsOf(isOnVertices ? digits : [], end.isOpenPath).flatMap(([u, v]) => (end.hasArcs ? [`${u},${v}`] : [`${u},${v}`, `${v},${u}`]));
  figure.querySelectorAll("[data-ends]").forEach((edge) => edge.classList.toggle("chosen", steps.includes(`${edge.ends}`)));
}

function showSolution(figure, end, digits) {
  for (const element of figure.querySelectorAll("[data-choice], [data-under], .chosen")) {
    const [slot, digit] = (element.dataset.choice || element.dataset.under || "").split(":").map(Number);
    element.classList.toggle("chosen", digit !== undefined && digits?.[slot] === digit);
  }
  const holder = figure.querySelector(".drawn");
  holder?.replaceChildren();
  markOnGraph(figure, end, digits);
  if (holder && digits && end.drawing) DRAWINGS[end.drawing.kind](holder, end, digits);
}
