// A figure is drawn with room for all that any edit can give. This fills it in, and hides what is not there.

const split = (key) => [key.slice(0, key.lastIndexOf(":")), Number(key.slice(key.lastIndexOf(":") + 1))];
const partsOf = (element) => (element.dataset.parts || "").split(" ").filter(Boolean);

function setData(element, name, value) {
  if (value === undefined) delete element.dataset[name];
  else element.dataset[name] = value;
}

// For each role of an entry: its text, or undefined if it is not there. `own` is its part, and `value` is at its address.
const FILLS = {
  name: ({ own }) => own.name,
  agent: ({ own, end, index }) => own.name + (end.data.multiplicities?.[index] > 1n && !end.isOwned ? ` ×${end.data.multiplicities[index]}` : ""),
  variable: ({ own, index }) => `x${index + 1}` + (own.name === `x${index + 1}` ? "" : ` (${own.name})`),
  issue: ({ own, element, value }) => ((element.colSpan = value.length), own.name),
  alternative: ({ own, address }) => own.options[address.at(-1)] ?? address.at(-1),
  value: ({ value, end }) => (Array.isArray(value) ? `[${value.map((item) => end.text(item)).join(", ")}]` : `${value}`),
  member: ({ value }) => (value ? "●" : ""),
  listed: ({ value, address }) => (value ? `x${address.at(-1)}` : undefined),
  element: ({ element, value }) => ((element.dataset.parts = `elements:${value} ${partsOf(element).at(-1)}`), `${value}`),
  literal: ({ element, value }) => {
    const variable = greatest(value, -value) - 1n;
    element.dataset.parts = `${value ? `variables:${variable} ` : ""}${partsOf(element).at(-1)}`;
    setData(element, "choice", value ? `${variable}:${Number(value > 0n)}` : undefined);
    return value > 0n ? `x${value}` : `¬x${-value}`;
  },
};

function markGadgets(element, parts) {
  setData(element, "gadget", [...new Set(parts.map((part) => part.gadget).filter(Boolean))].join("|") || undefined);
  setData(element, "apart", parts.some((part) => part.isApart) ? "" : undefined);
}

function fillEntry(element, end) {
  const [address, control] = [element.dataset.at?.split("/"), element.querySelector("[data-control]")];
  const value = control?.matches("select") ? BigInt(control.value) : address && end.at(address);
  const keys = partsOf(element).map(split);
  const structural = ["literal", "element"].includes(element.dataset.role) ? keys.slice(-1) : keys;
  const isThere = structural.every(([dimension, index]) => index < end.sizes[dimension]) && (!address || value !== undefined);
  const parts = isThere ? structural.map((key) => end.part(...key)) : [];
  const text = isThere ? FILLS[element.dataset.role]({ element, end, address, value, own: parts[0], index: keys[0]?.[1] }) : undefined;
  element.hidden = text === undefined && !control;
  markGadgets(element, parts);
  if (control || text === undefined) return;
  (element.querySelector("span") || element).textContent = text;
  element.classList.toggle("zero", text === "0" && element.dataset.role === "value");
}

function fillGraph(figure, end) {
  const indexOf = (vertex) => end.vertices.indexOf(toJson(vertex));
  const each = (selector, name, fill) => figure.querySelectorAll(selector).forEach((one) => fill(one, JSON.parse(one.dataset[name])));
  each(".vertex", "vertex", (element, vertex) => {
    const index = (element.index = indexOf(vertex));
    if (element.toggleAttribute("hidden", index < 0)) return;
    const part = end.part("vertices", index);
    element.dataset.parts = `vertices:${index}`;
    element.tabIndex = 0;
    setData(element, "choice", end.kind === "subset" && end.dimension === "vertices" ? `${index}:1` : undefined);
    element.querySelector("text").textContent = part.name.replace(/^.*?: |^vertex /, "").replace(/(?<=^.{21}).{2,}/, "…");
    markGadgets(element, [part]);
  });
  each("[data-ends]", "ends", (element, ends) => {
    const [u, v] = (element.ends = ends.map(indexOf));
    const index = end.edges.findIndex(([a, b]) => (a === u && b === v) || (!end.hasArcs && a === v && b === u));
    if (element.toggleAttribute("hidden", index < 0 && !element.dataset.control) || index < 0) return;
    setData(element, "parts", end.labels.edges && `edges:${index}`);
    setData(element, "choice", end.dimension === "edges" ? `${index}:1` : undefined);
    markGadgets(element, end.labels.edges ? [end.part("edges", index)] : [u, v].map((at) => ({ gadget: end.part("vertices", at).gadget })));
    const weight = element.querySelector(".mark");
    if (weight) weight.textContent = end.data[end.graph].edges[index][2];
  });
  each(".outline", "vertices", (element, vertices) => element.classList.toggle("vacant", vertices.every((vertex) => indexOf(vertex) < 0)));
  figure.querySelectorAll(".tag").forEach((tag) => tag.toggleAttribute("hidden", !tag.querySelector("tspan:not([hidden])")));
}

function fillFigure(figure, end) {
  figure.querySelectorAll("[data-role]").forEach((element) => fillEntry(element, end));
  figure.querySelectorAll("tbody tr").forEach((row) => (row.hidden = row.firstElementChild.hidden));
  fillGraph(figure, end);
}

// Pointing at a part lights it up, with what it became or came from.
function setUpLighting(figures, currentTarget) {
  const light = (side, own) => {
    const parts = Object.entries(currentTarget()?.labels || {}).flatMap(([name, all]) => all.map((_, index) => [name, index]));
    const origins = new Map(parts.map((key) => [key.join(":"), currentTarget().part(...key).origin]));
    const made = [...origins.keys()].filter((key) => origins.get(key).some((origin) => own.includes(origin)));
    const lit = side === "source" ? { source: own, target: made } : { target: own, source: own.flatMap((key) => origins.get(key) || []) };
    for (const [name, figure] of Object.entries(figures)) {
      const isLit = (element) => partsOf(element).some((key) => lit[name].includes(key));
      figure.querySelectorAll("[data-parts]").forEach((element) => element.classList.toggle("lit", isLit(element)));
      const isPointedAt = (index) => side === name && own.includes(`vertices:${index}`);
      figure.querySelectorAll(".edge").forEach((edge) => edge.classList.toggle("touched", Boolean(edge.ends?.some(isPointedAt))));
    }
  };
  for (const [side, figure] of Object.entries(figures)) {
    const point = (event) => light(side, partsOf(event.target.closest("[data-parts]") || figure));
    for (const name of ["mouseover", "focusin"]) figure.addEventListener(name, point);
    for (const name of ["mouseleave", "focusout"]) figure.addEventListener(name, () => light(side, []));
  }
}
