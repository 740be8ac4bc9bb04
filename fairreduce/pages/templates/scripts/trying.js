// "Try it": picking a solution at one end, and seeing it judged and mapped to the other.

function showResult(panel, end, digits, note) {
  const say = (name, text, parent = panel) => add(parent, parent === panel ? "p" : "li", { class: name }, text);
  panel.replaceChildren();
  if (note) say("note", note);
  if (!digits) return;
  if (!end.traced.judge) return say("", "This instance has too many cases to be judged on the page.");
  const best = !end.isQuestion && end.best && (end.load(end.best), end.score());
  end.load(digits);
  const { broken, met, score } = end.judgement();
  let status = broken.length ? "✗ Not feasible" : score?.reaches === false ? "✗ Misses the threshold" : "✓ A certificate";
  if (!end.isQuestion && !broken.length) status = !best ? "✓ Feasible" : score.versus(best) >= 0 ? "✓ Optimal" : "✗ Feasible, but not optimal";
  say("status", status);
  const list = add(panel, "ul", {});
  broken.slice(0, 6).forEach((text) => say("broken", `Broken: ${text}`, list));
  if (broken.length > 6) say("", `and ${broken.length - 6} more`, list);
  met.forEach((text) => say("met", `Met: ${text}`, list));
  if (!score) return;
  if (score.utilities) say("utilities", `Utilities, row by row: ${score.utilities.join(", ")}`);
  say("welfare", `${end.order ? "Welfare" : "Objective"}: ${score.text}`);
  if (best) say("best", `Best possible: ${best.text}`);
  if ("threshold" in end.data) say("threshold", `Threshold: ${FILLS.value({ value: end.data.threshold, end })}, ${score.reaches ? "reached" : "missed"}`);
}

class Trying {
  constructor(scene) {
    this.part = (selector, side) => scene.querySelector(`${selector}[data-side="${side}"]`);
    this.ends = null;
    for (const side of ["source", "target"]) {
      this.part(".picker", side).addEventListener("change", (event) => this.onPick(side, event.target));
      this.part(".picker", side).querySelector("button").addEventListener("click", () => this.choose(side, this.ends[side].best));
      this.part("figure", side).addEventListener("click", (event) => this.onClick(side, event.target));
    }
  }

  controls(side) {
    return [...this.part(".picker", side).querySelectorAll("input, select")];
  }

  picked(side) {
    return this.controls(side).map((control) => (control.type === "checkbox" ? Number(control.checked) : control.selectedIndex));
  }

  // `ends` is null while the source is no instance that the rule takes.
  reset(ends) {
    this.ends = ends;
    for (const side of ["source", "target"]) {
      const [picker, end] = [this.part(".picker", side), ends?.[side]];
      const slots = picker.querySelector(".slots");
      slots.replaceChildren();
      this.part(".result", side).replaceChildren();
      Object.assign(picker.querySelector("button"), { hidden: !end?.best, textContent: `Show ${end?.isQuestion ? "a certificate" : "an optimum"}` });
      end?.radices.forEach((_, index) => {
        const [{ name, options }, label] = [end.slot(index), add(slots, "label", {})];
        if (end.kind === "subset") return add(label, "input", { type: "checkbox" }), label.append(` ${name}`);
        label.append(`${name} `);
        const select = add(label, "select", {});
        options.forEach((option) => add(select, "option", {}, option));
      });
    }
    if (!ends) return;
    for (const side of ["target", "source"]) this.show(side, ends[side].best || null, "");
    if (ends.source.best) this.choose("source", ends.source.best);
  }

  show(side, digits, note) {
    const start = digits || this.ends[side].firstSolution() || [];
    this.controls(side).forEach((control, slot) => (control[control.type === "checkbox" ? "checked" : "selectedIndex"] = start[slot]));
    showSolution(this.part("figure", side), this.ends[side], digits);
    showResult(this.part(".result", side), this.ends[side], digits, note);
  }

  choose(side, digits) {
    const [end, other, direction] = [this.ends[side], ...(side === "source" ? ["target", "forward"] : ["source", "backward"])];
    this.show(side, digits, "");
    if (!end.hasMap) return;
    if (!end.traced.map) return this.show(other, this.ends[other].best || null, `The ${direction} map has too many cases to be run on the page.`);
    end.load(digits);
    const image = end.image(this.ends[other]);
    this.show(other, image, image ? `What the ${direction} map makes of your pick:` : `The ${direction} map gives nothing for your pick.`);
  }

  onPick(side, control) {
    const [digits, changed] = [this.picked(side), this.controls(side).indexOf(control)];
    // In an order, the item that was picked swaps places with the one that it replaces.
    const twin = digits.findIndex((digit, slot) => slot !== changed && digit === digits[changed]);
    if (this.ends[side].kind === "order" && twin >= 0) digits[twin] = [...digits.keys()].find((digit) => !digits.includes(digit));
    this.choose(side, this.ends[side].standard(digits));
  }

  onClick(side, target) {
    const [clicked, end] = [target.closest("[data-choice], [data-under], .vertex"), this.ends?.[side]];
    if (!end || !clicked || target.closest("[data-control]") || end.kind === "order") return;
    const choice = clicked.dataset.choice || clicked.dataset.under;
    if (!choice && end.dimension !== "vertices") return;
    const [digits, [slot, digit]] = [this.picked(side), choice ? choice.split(":").map(Number) : [clicked.index]];
    digits[slot] = end.kind === "subset" || digit === undefined ? (digits[slot] + 1) % end.radices[slot] : digit;
    this.choose(side, end.standard(digits));
  }
}
