// A scene: its controls, the target that follows from them, and the answer at both ends.

const MOST_DIGITS = 30;

function answerText(end) {
  if (end.best === undefined) return "This is too large to solve on the page.";
  if (end.isQuestion || !end.best) return end.best ? "Answer: yes" : end.isQuestion ? "Answer: no" : "Nothing is feasible.";
  const score = end.traced.judge && (end.load(end.best), end.score());
  return score ? `Optimum: ${score.text}` : "";
}

// A certificate that the forward map gives settles the target, however large that is.
function solveBoth({ source, target }) {
  source.best = solve(source);
  const image = source.best && target.isQuestion && target.traced.judge && (source.load(source.best), source.image(target));
  const judged = image && (target.load(image), target.judgement());
  target.best = judged && !judged.broken.length && judged.score?.reaches !== false ? image : solve(target);
}

class Scene {
  constructor(element) {
    this.element = element;
    this.data = JSON.parse(element.querySelector("script").textContent);
    this.texts = [...element.querySelectorAll(".preset")];
    this.figures = Object.fromEntries([...element.querySelectorAll("figure[data-side]")].map((figure) => [figure.dataset.side, figure]));
    this.toCome = [];
    this.setUpSteps();
    setUpLighting(this.figures, () => this.trying?.ends?.target);
    if (!this.data) return;
    this.machine = new Machine(this.data.program);
    this.trying = new Trying(element);
    this.controls = [...element.querySelectorAll("[data-control]")];
    this.controls.forEach((control) => this.listenTo(control));
  }

  listenTo(control) {
    const slot = Number(control.dataset.control);
    const edit = (value) => this.set(this.values.map((old, at) => (at === slot ? value : old)), control);
    if (control.role !== "switch") return control.addEventListener("input", () => edit(control.value.trim()));
    const flip = () => edit(this.values[slot] === "1" ? "0" : "1");
    control.addEventListener("click", flip);
    if (control.matches("g")) control.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && (event.preventDefault(), flip()));
  }

  showPreset(index) {
    if (this.data) this.set(this.data.presets[index].values);
  }

  // The digit that a control's text stands for, or why there is none.
  digitOf(text, slot) {
    const [{ options, least }, { bound }] = [this.data.controls[slot], this.data.program];
    if (options.length) return BigInt(options.indexOf(Number(text)));
    if (!new RegExp(`^-?\\d{1,${MOST_DIGITS}}$`).test(text)) return `Type a whole number of at most ${MOST_DIGITS} digits.`;
    const digit = BigInt(text) - BigInt(least);
    if (digit < 0n) return `A number here must be at least ${least}.`;
    return bound !== null && digit > bound ? `This page follows the rule for numbers up to ${bound}.` : digit;
  }

  set(values, typedIn) {
    this.values = values;
    for (const control of this.controls.filter((one) => one !== typedIn || one.role === "switch")) {
      if (control.role === "switch") control.ariaChecked = values[control.dataset.control] === "1";
      else control.value = values[control.dataset.control];
    }
    const at = this.data.presets.findIndex((preset) => `${preset.values}` === `${values}`);
    this.texts.forEach((text, index) => (text.hidden = index !== at));
    const digits = values.map((text, slot) => this.digitOf(text, slot));
    for (const box of this.controls.filter((control) => control.matches("input"))) {
      box.ariaInvalid = typeof digits[box.dataset.control] === "string";
      box.style.minWidth = `${box.value.length + 2}ch`;
    }
    const found = this.rebuilt(digits, this.data.presets[at]);
    const ends = typeof found === "string" ? null : found;
    Object.assign(this.element.querySelector(".refusal"), { hidden: Boolean(ends), textContent: ends ? "" : found });
    this.element.classList.toggle("refused", !ends);
    for (const [side, figure] of Object.entries(this.figures)) {
      if (ends) fillFigure(figure, ends[side]);
      figure.querySelector(".answer").textContent = ends ? answerText(ends[side]) : "";
      this.element.querySelector(`.json[data-side="${side}"]`).textContent = ends ? toJson(ends[side].data, " ") : "";
    }
    this.trying.reset(ends);
    this.fade();
    this.onChange?.(at);
  }

  // Both ends, or why the rule does not take this source. A preset may have fuller terms of its own.
  rebuilt(digits, preset) {
    const complaint = digits.find((digit) => typeof digit === "string");
    if (complaint) return complaint;
    const machine = preset?.program ? new Machine(preset.program) : this.machine;
    machine.rows.edits = digits;
    machine.run();
    const found = machine.first(machine.program.cases);
    if (found.refusal) return found.refusal;
    const traced = found.labels?.find(([when]) => machine.value(when));
    const ends = {
      source: new End(machine, "source", this.data.source, found.source, {}),
      target: new End(machine, "target", this.data.target, found.target, traced ? machine.read(traced[1]) : {}),
    };
    if (preset) for (const side in ends) ends[side].best = preset.best[side];
    else solveBoth(ends);
    return ends;
  }

  setUpSteps() {
    const [buttons, texts] = [".steps button", ".steps p"].map((selector) => [...this.element.querySelectorAll(selector)]);
    buttons.forEach((button, step) =>
      button.addEventListener("click", () => {
        buttons.forEach((other) => (other.ariaPressed = other === button));
        texts.forEach((text, index) => (text.hidden = index !== step));
        this.toCome = buttons.slice(step + 1).map((later) => later.dataset.gadget);
        this.fade();
      }),
    );
  }

  fade() {
    for (const element of this.figures.target.querySelectorAll("[data-gadget], .later")) {
      element.classList.toggle("later", (element.dataset.gadget || "").split("|").some((name) => this.toCome.includes(name)));
    }
  }
}

const scenes = [...document.querySelectorAll(".scene")].map((element) => new Scene(element));
const presets = scenes.flatMap((scene) => scene.texts.map((_, index) => [scene, index]));
const presetButtons = [...document.querySelectorAll("#presets button")];
function openPreset(scene, index) {
  const press = (at) => presetButtons.forEach((button, i) => (button.ariaPressed = presets[i][0] === scene && presets[i][1] === at));
  scenes.forEach((other) => (other.element.hidden = other !== scene));
  scene.onChange = press;
  press(index);
  scene.showPreset(index);
}
presetButtons.forEach((button, i) => button.addEventListener("click", () => openPreset(...presets[i])));
if (presets.length) openPreset(...presets[0]);
