// One end of the rule, as the edits now have it. A solution is a row of digits, one for each slot, as in the library.
// The terms have a place for every slot that any edit can give, so digits are moved between places and slots.

class End {
  constructor(machine, side, facts, traced, labels) {
    Object.assign(this, facts, { machine, side, traced });
    this.data = machine.read(traced.instance);
    this.sizes = Object.fromEntries(Object.entries(machine.read(traced.sizes)).map(([name, size]) => [name, Number(size)]));
    const graph = this.data[this.graph];
    this.vertices = (graph?.nodes || []).map((vertex) => toJson(vertex));
    this.edges = (graph?.edges || []).map((edge) => edge.slice(0, 2).map((end) => this.vertices.indexOf(toJson(end))));
    if (graph) this.sizes.edges ??= this.edges.length;
    this.labels = Object.fromEntries(Object.entries(labels).filter(([name, parts]) => parts.length === this.sizes[name]));
    this.items = (machine.read(traced.items) || []).map((item) => toJson(item));
    this.radices = [];
    this.slotAt = traced.places.map(([there, held]) => {
      if (!machine.value(there)) return -1;
      const slot = this.kind === "subset" ? this.items.indexOf(toJson(machine.read(held))) : this.radices.length;
      this.radices[slot] = this.kind === "subset" ? 2 : Number(machine.read(held));
      return slot;
    });
  }

  at(address) {
    const has = address.indexOf("has", 1);
    const found = (has < 0 ? address : address.slice(0, has)).reduce((value, key) => value?.[key], this.data);
    return has < 0 ? found : found?.includes(BigInt(address.at(-1)));
  }

  part(dimension, index) {
    const [name, origin = [], gadget, options = []] = this.labels[dimension]?.[index] || [this.usualName(dimension, index)];
    const isApart = Boolean(gadget) && gadget[0] !== this.labels[dimension][0][2]?.[0];
    return { name, origin: origin.map((item) => item.join(":")), gadget: gadget?.[0], options, isApart };
  }

  usualName(dimension, index) {
    if (this.graph && dimension === "vertices") {
      const vertex = this.data[this.graph].nodes[index];
      return typeof vertex === "string" ? vertex : `vertex ${this.plainText(vertex)}`;
    }
    if (!this.graph || dimension !== "edges") return this.names[dimension]?.[index] ?? `item ${index}`;
    return this.edges[index].map((end) => this.part("vertices", end).name.replace(/^vertex /, "")).join(this.hasArcs ? " → " : " – ");
  }

  plainText(value) {
    return Array.isArray(value) ? `(${value.map((item) => this.plainText(item)).join(", ")})` : `${value}`;
  }

  // A value in a message. A vertex that is no plain number is called as in the figure.
  text(value) {
    const vertex = typeof value === "bigint" ? -1 : this.vertices.indexOf(toJson(value));
    if (vertex >= 0) return this.part("vertices", vertex).name;
    return Array.isArray(value) ? `(${value.map((item) => this.text(item)).join(", ")})` : `${value}`;
  }

  slot(index) {
    if (this.slots) return this.slots[index];
    const item = (at) => (this.sizes[this.dimension] === this.radices.length ? this.part(this.dimension, at) : { name: `item ${at}` });
    const each = (name) => Array.from({ length: this.radices[index] }, (_, option) => name(option));
    if (this.kind === "order") return { name: `place ${index + 1}`, options: each((at) => item(at).name) };
    const owners = (this.data.multiplicities || []).flatMap((count, row) => Array(Number(count)).fill(row));
    const option = (at) => (this.isOwned ? this.part("agents", owners[at] ?? at).name : item(index).options?.[at] ?? `${this.choice} ${at}`);
    return { name: item(index).name, options: each(option) };
  }

  firstSolution() {
    return this.radices.includes(0) ? null : this.radices.map((_, slot) => (this.kind === "order" ? slot : 0));
  }

  load(digits) {
    this.machine.rows[this.side] = this.slotAt.map((slot) => BigInt(slot < 0 ? 0 : digits[slot]));
    this.machine.run();
  }

  // What the constraints say of the solution that is loaded; null if they could not be traced.
  judgement() {
    const { machine, traced } = this;
    if (!traced.judge) return null;
    const found = machine.value(traced.exists) && machine.first(traced.judge);
    if (!found?.constraints) return { broken: [`these picks are no ${this.kind === "groups" ? "division in standard order" : "solution"}`], met: [] };
    const described = ({ text, figures }) => {
      const shown = figures.map(([name, figure]) => `${name}: ${this.text(machine.read(figure))}`);
      return `“${machine.read(text)}”` + (shown.length ? ` (${shown.join(", ")})` : "");
    };
    const there = found.constraints.filter((constraint) => machine.value(constraint.there));
    const met = there.filter((constraint) => machine.value(constraint.holds) && constraint.figures.length > 1);
    const broken = there.filter((constraint) => !machine.value(constraint.holds));
    return { broken: broken.map(described), met: met.length > 6 ? [] : met.map(described), score: this.score() };
  }

  score() {
    return scoreOf(this, this.machine.read(this.machine.first(this.traced.judge).score));
  }

  // Where the rule's map sends the solution that is loaded; null if it gives none.
  image(other) {
    const found = this.machine.value(this.traced.exists) && this.machine.first(this.traced.map);
    if (found?.solution) return other.digitsOf(this.machine.read(found.solution));
    if (!found?.digits) return null;
    const digits = [];
    other.slotAt.forEach((slot, place) => slot >= 0 && (digits[slot] = Number(this.machine.value(found.digits[place]))));
    return digits;
  }

  // For an order or a division into groups.
  digitsOf(solution) {
    const keys = (items) => items.map((item) => toJson(item));
    const members = keys(this.kind === "order" ? solution : solution.flat());
    if (members.length !== this.items.length || !this.items.every((item) => members.includes(item))) return null;
    if (this.kind === "order") return members.map((member) => this.items.indexOf(member));
    const digits = this.standard(this.items.map((item) => solution.findIndex((group) => keys(group).includes(item))));
    return digits.every((digit, slot) => digit < this.radices[slot]) ? digits : null;
  }

  // Groups that are alike stand in the order of their first items.
  standard(digits) {
    return this.areGroupsAlike ? digits.map((digit) => [...new Set(digits)].indexOf(digit)) : digits;
  }
}
