"use strict";
// Constraints, utilities and maps arrive as terms traced from the library. All arithmetic is in BigInt.

function evaluate(program, radices, digits) {
  const variables = radices.flatMap((radix, slot) => Array.from({ length: radix - 1 }, (_, i) => digits[slot] > i));
  const values = [];
  const value = (term) => ("node" in term ? values[term.node] : BigInt(term.value));
  const linear = ([parts]) => parts.reduce((sum, [atom, factor]) => sum + value(atom) * value(factor), 0n);
  const floorDivide = (a, b) => (b === 0n ? 0n : a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n));
  const operations = {
    bool: (index) => variables[index],
    not: (term) => !value(term),
    and: (terms) => terms.every(value),
    le: (args) => linear(args) <= value(args[1]),
    eq: (args) => linear(args) === value(args[1]),
    sum: (args) => linear(args) + value(args[1]),
    case: (rows) => value((rows.find((row) => value(row[1])) || rows[0])[0]),
    ite: ([condition, then, otherwise]) => value(value(condition) ? then : otherwise),
    mul: ([a, b]) => value(a) * value(b),
    div: ([a, b]) => floorDivide(value(a), value(b)),
  };
  for (const [operation, args] of program.nodes) values.push(BigInt(operations[operation](args)));
  return { found: program.cases.find((candidate) => value(candidate.when)), value };
}

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

function fractionText(top, bottom) {
  const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
  const common = gcd(top < 0n ? -top : top, bottom);
  return bottom === common ? `${top / common}` : `${top / common}/${bottom / common}`;
}

function levelsOf(utilities, weights) {
  const agents = new Map();
  utilities.forEach((utility, i) => agents.set(utility, (agents.get(utility) || 0n) + BigInt(weights[i])));
  return [...agents].sort((a, b) => compare(a[0], b[0]));
}

function compareLeximin(mine, theirs) {
  const at = mine.findIndex(([utility, agents], i) => utility !== theirs[i][0] || agents !== theirs[i][1]);
  return at < 0 ? 0 : compare(mine[at][0], theirs[at][0]) || compare(theirs[at][1], mine[at][1]);
}

function nashOf(levels) {
  const powers = levels.filter(([utility]) => utility > 0n);
  const positive = powers.reduce((sum, [, agents]) => sum + agents, 0n);
  const product = powers.reduce((whole, [utility, agents]) => whole * utility ** agents, 1n);
  const factors = powers.filter(([utility]) => utility > 1n).map(([u, n]) => (n > 1n ? `${u}^${n}` : `${u}`));
  const shown = product < 10n ** 48n ? `${product}` : factors.join(" × ");
  const everyone = levels.reduce((sum, [, agents]) => sum + agents, 0n);
  const text = positive === everyone ? `product ${shown}` : `${positive} of ${everyone} agents positive, with product ${shown}`;
  return { positive, product, text, whole: positive === everyone ? product : 0n };
}

// A score has its text, and can be compared with another score or with the threshold.
function scoreOf(side, found, value) {
  if (!side.order) {
    if (!found.objective) return null;
    const [top, bottom] = found.objective.map(value);
    const versus = (other) => side.sign * compare(top * other.bottom, other.top * bottom);
    const reaches = (threshold) => {
      const [goal, over = 1] = threshold.split("/");
      return versus({ top: BigInt(goal), bottom: BigInt(over) }) >= 0;
    };
    return { top, bottom, text: fractionText(top, bottom), versus, reaches };
  }
  const utilities = found.utilities.map(value);
  const levels = levelsOf(utilities, side.weights);
  if (side.order === "leximin") {
    const text = `sorted utilities [${levels.map(([u, n]) => (n > 1n ? `${u}×${n}` : `${u}`)).join(", ")}]`;
    const reaches = (vector) => compareLeximin(levels, levelsOf(vector.map(BigInt), vector.map(() => 1))) >= 0;
    return { utilities, levels, text, reaches, versus: (other) => compareLeximin(levels, other.levels) };
  }
  const nash = nashOf(levels);
  const versus = (other) => compare(nash.positive, other.positive) || compare(nash.product, other.product);
  return { ...nash, utilities, versus, reaches: (threshold) => nash.whole >= BigInt(threshold) };
}

function judge(side, digits) {
  const { found, value } = evaluate(side.judge, side.radices, digits);
  if (!found.constraints) return { broken: ["these picks make a solution"], met: [], score: null };
  const describe = ({ text, figures }) => {
    const shown = figures.map(([name, figure]) => `${name}: ${Array.isArray(figure) ? figure.find(([when]) => value(when))[1] : value(figure)}`);
    return shown.length ? `${text} (${shown.join(", ")})` : text;
  };
  const broken = found.constraints.filter((constraint) => !value(constraint.holds)).map(describe);
  const met = found.constraints.filter((c) => value(c.holds) && c.figures.length > 1).map(describe);
  return { broken, met, score: scoreOf(side, found, value) };
}

function add(parent, tag, className, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function showResult(panel, side, digits, note) {
  panel.replaceChildren();
  if (note) add(panel, "p", "note", note);
  if (!digits) return;
  if (!side.judge) return add(panel, "p", "", "This instance has too many cases to be tried on a page.");
  const { broken, met, score } = judge(side, digits);
  const reaches = side.threshold === null || !score || score.reaches(side.threshold);
  const best = side.isQuestion || !side.best ? null : judge(side, side.best).score;
  let status = broken.length ? "✗ Not feasible" : !reaches ? "✗ Misses the threshold" : "✓ A certificate";
  if (best && score && !broken.length) status = score.versus(best) >= 0 ? "✓ Optimal" : "✗ Feasible, but not optimal";
  add(panel, "p", "status", status);
  const list = add(panel, "ul", "", "");
  broken.slice(0, 6).forEach((text) => add(list, "li", "broken", `Broken: ${text}`));
  if (broken.length > 6) add(list, "li", "", `and ${broken.length - 6} more`);
  met.forEach((text) => add(list, "li", "met", `Met: ${text}`));
  if (!score) return;
  if (score.utilities) add(panel, "p", "utilities", `Utilities, row by row: ${score.utilities.join(", ")}`);
  add(panel, "p", "welfare", `${side.order ? "Welfare" : "Objective"}: ${score.text}`);
  if (best) add(panel, "p", "best", `Best possible: ${best.text}`);
  if (side.threshold !== null) {
    const shown = Array.isArray(side.threshold) ? `[${side.threshold.join(", ")}]` : side.threshold;
    add(panel, "p", "threshold", `Threshold: ${shown}, ${reaches ? "reached" : "missed"}`);
  }
}

function markChosen(figure, side, digits) {
  const isChosen = (choice) => Boolean(digits) && digits[Number(choice.split(":")[0])] === Number(choice.split(":")[1]);
  for (const element of figure.querySelectorAll("[data-choice], [data-under]")) {
    element.classList.toggle("chosen", isChosen(element.dataset.choice || element.dataset.under));
  }
  if (!side.isOnVertices) return;
  figure.querySelectorAll(".vertex").forEach((vertex, slot) => {
    if (digits && !side.isSubset && !side.isOrder) vertex.dataset.colour = digits[slot];
    else delete vertex.dataset.colour;
    const mark = () => (side.isOrder ? digits.indexOf(slot) + 1 : side.isSubset ? "✓".repeat(digits[slot]) : digits[slot]);
    vertex.querySelector(".mark").textContent = digits ? mark() : "";
  });
  if (!side.isOrder) return;
  const steps = (digits || []).map((digit, place) => [digit, digits[(place + 1) % digits.length]]);
  for (const edge of figure.querySelectorAll("[data-ends]")) {
    const ways = (step) => (edge.classList.contains("arc") ? [step] : [step, [...step].reverse()]);
    edge.classList.toggle("chosen", steps.flatMap(ways).some((step) => step.join(" ") === edge.dataset.ends));
  }
}

function setUpTrying(scene, data) {
  const part = (selector, name) => scene.querySelector(`${selector}[data-side="${name}"]`);
  const controls = (name) => [...part(".picker", name).querySelectorAll("input, select")];
  const read = (name) => controls(name).map((control) => (control.type === "checkbox" ? Number(control.checked) : control.selectedIndex));
  const show = (name, digits, note) => {
    controls(name).forEach((control, slot) => {
      control[control.type === "checkbox" ? "checked" : "selectedIndex"] = digits ? digits[slot] : 0;
    });
    markChosen(part("figure", name), data[name], digits);
    showResult(part(".result", name), data[name], digits, note);
  };
  const choose = (name, digits) => {
    const [other, direction] = name === "source" ? ["target", "forward"] : ["source", "backward"];
    show(name, digits, "");
    if (!data[name].map) return;
    const { found, value } = evaluate(data[name].map, data[name].radices, digits);
    const image = found.digits && found.digits.map((digit) => Number(value(digit)));
    show(other, image, image ? `What the ${direction} map makes of your pick:` : `The ${direction} map gives nothing for your pick.`);
  };
  const start = (name) => data[name].best || data[name].first;
  for (const name of ["target", "source"]) {
    part(".picker", name).addEventListener("change", (event) => {
      const [digits, changed] = [read(name), controls(name).indexOf(event.target)];
      // In an order, the item that was picked swaps places with the one that it replaces.
      const twin = digits.findIndex((digit, slot) => slot !== changed && digit === digits[changed]);
      if (data[name].isOrder && twin >= 0) digits[twin] = [...digits.keys()].find((digit) => !digits.includes(digit));
      choose(name, digits);
    });
    part(".picker", name).querySelector("button")?.addEventListener("click", () => choose(name, start(name)));
    part("figure", name).addEventListener("click", (event) => {
      const clicked = event.target.closest("[data-choice], [data-under], .vertex");
      if (!clicked || data[name].isOrder || (clicked.matches(".vertex") && !data[name].isOnVertices)) return;
      const digits = read(name);
      const [slot, digit] = (clicked.dataset.choice || clicked.dataset.under || clicked.dataset.parts.slice(9)).split(":").map(Number);
      digits[slot] = data[name].isSubset || digit === undefined ? (digits[slot] + 1) % data[name].radices[slot] : digit;
      choose(name, digits);
    });
    if (start(name)) choose(name, start(name));
  }
}

function setUpLighting(scene, origins) {
  const figures = Object.fromEntries([...scene.querySelectorAll("figure[data-side]")].map((f) => [f.dataset.side, f]));
  const partsOf = (element) => element.dataset.parts.split(" ").filter(Boolean);
  const light = (name, own) => {
    const made = Object.keys(origins).filter((key) => own.length && origins[key].some((origin) => own.includes(origin)));
    const lit = name === "source" ? { source: own, target: made } : { target: own, source: own.flatMap((key) => origins[key] || []) };
    for (const [side, figure] of Object.entries(figures)) {
      for (const element of figure.querySelectorAll("[data-parts]")) {
        element.classList.toggle("lit", partsOf(element).some((key) => lit[side].includes(key)));
      }
    }
  };
  for (const [name, figure] of Object.entries(figures)) {
    const point = (event) => {
      const element = event.target.closest("[data-parts]");
      light(name, element ? partsOf(element) : []);
    };
    figure.addEventListener("mouseover", point);
    figure.addEventListener("focusin", point);
    figure.addEventListener("mouseleave", () => light(name, []));
    figure.addEventListener("focusout", () => light(name, []));
  }
}

// One of several buttons is pressed, and only the panel with its number is shown.
function setUpSwitch(buttons, panels, onChange) {
  buttons.forEach((button, index) =>
    button.addEventListener("click", () => {
      buttons.forEach((other) => other.setAttribute("aria-pressed", other === button));
      panels.forEach((panel, position) => (panel.hidden = position !== index));
      onChange?.(index);
    }),
  );
}

function setUpSteps(scene) {
  const buttons = [...scene.querySelectorAll(".steps button")];
  setUpSwitch(buttons, [...scene.querySelectorAll(".steps p")], (step) => {
    const toCome = buttons.slice(step + 1).map((button) => button.dataset.gadget);
    for (const element of scene.querySelectorAll('figure[data-side="target"] [data-gadget]')) {
      element.classList.toggle("later", element.dataset.gadget.split("|").some((name) => toCome.includes(name)));
    }
  });
}

const scenes = [...document.querySelectorAll(".scene")];
setUpSwitch([...document.querySelectorAll("#scenes button")], scenes);
for (const scene of scenes) {
  const data = JSON.parse(scene.querySelector("script").textContent);
  setUpLighting(scene, data.origins);
  setUpSteps(scene);
  setUpTrying(scene, data);
}
