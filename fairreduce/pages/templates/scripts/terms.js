// The rule and its two problems arrive as terms that were traced from the library. All arithmetic is in BigInt.
// A node has a least and a greatest value. They differ only during a search, while some digits are not yet chosen.

const least = (a, b) => (a < b ? a : b);
const greatest = (a, b) => (a > b ? a : b);
const floorDivide = (a, b) => (b === 0n ? 0n : a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n));
const ANY_DIGIT = 1n << 64n;

class Machine {
  constructor(program) {
    this.program = program;
    this.rows = { edits: [], source: [], target: [] };
    this.low = program.nodes.map(() => 0n);
    this.high = [...this.low];
    this.constants = new Map();
    this.children = program.nodes.map(() => []);
    this.steps = program.nodes.map((node, at) => this.compile(node, at));
  }

  // A term is a node's index, or a constant's digits. Constants get places after the nodes.
  index(term) {
    if (typeof term === "number") return term;
    if (!this.constants.has(term)) {
      this.constants.set(term, this.low.push(BigInt(term)) - 1);
      this.high.push(BigInt(term));
    }
    return this.constants.get(term);
  }

  compile([operation, args, slot, place], at) {
    const { low, high, rows } = this;
    const child = (term) => (typeof term === "number" && this.children[at].push(term), this.index(term));
    const set = (from, to) => ((low[at] = from), (high[at] = to));
    const decide = (surely, possibly) => set(surely ? 1n : 0n, possibly ? 1n : 0n);
    const cover = (indices) => set(indices.map((i) => low[i]).reduce(least), indices.map((i) => high[i]).reduce(greatest));
    if (operation === "digit") return () => set(rows[args][slot] ?? 0n, rows[args][slot] ?? ANY_DIGIT);
    if (operation === "above") return () => decide(rows[args][slot] > place, !(rows[args][slot] <= place));
    if (["sum", "le", "eq"].includes(operation)) {
      const [parts, constant] = [args[0].map(([atom, factor]) => [child(atom), BigInt(factor)]), BigInt(args[1])];
      return () => {
        let [from, to] = [0n, 0n];
        for (const [atom, factor] of parts) {
          from += factor * (factor > 0n ? low : high)[atom];
          to += factor * (factor > 0n ? high : low)[atom];
        }
        if (operation === "sum") set(from + constant, to + constant);
        else if (operation === "le") decide(to <= constant, from <= constant);
        else decide(from === constant && to === constant, from <= constant && constant <= to);
      };
    }
    if (operation === "case") {
      const cases = args.map((pair) => pair.map(child));
      return () => {
        const open = cases.filter(([, condition]) => high[condition]);
        const sure = open.find(([, condition]) => low[condition]);
        cover((sure ? [sure] : open.length ? open : cases.slice(-1)).map(([value]) => value));
      };
    }
    const parts = [args].flat().map(child);
    const [a, b, c] = parts;
    return {
      not: () => decide(!high[a], !low[a]),
      and: () => decide(parts.every((part) => low[part]), parts.every((part) => high[part])),
      ite: () => cover(low[a] ? [b] : high[a] ? [b, c] : [c]),
      mul: () => {
        const products = [low[a] * low[b], low[a] * high[b], high[a] * low[b], high[a] * high[b]];
        set(products.reduce(least), products.reduce(greatest));
      },
      div: () => {
        const [exact, most] = [floorDivide(low[a], low[b]), greatest(-low[a], high[a])];
        if (low[a] === high[a] && low[b] === high[b]) set(exact, exact);
        else set(-most, most);
      },
    }[operation];
  }

  run() {
    for (const step of this.steps) step();
  }

  value(term) {
    return this.low[this.index(term)];
  }

  first(cases) {
    return cases?.find((one) => this.value(one.when));
  }

  // A tree is a value whose conditions and numbers are terms.
  read(tree) {
    const [[kind, body]] = Object.entries(tree);
    const present = () => body.filter(([there]) => this.value(there)).map(([, item]) => this.read(item));
    return {
      plain: () => body,
      number: () => this.value(body),
      ratio: () => fraction(...body.map((term) => this.value(term))),
      oneOf: () => this.read((body.find(([when]) => this.value(when)) || body.at(-1))[1]),
      text: () => body.map((piece) => this.read(piece)).join(""),
      list: present,
      set: () => present().sort(compare),
      record: () => Object.fromEntries(Object.entries(body).map(([key, item]) => [key, this.read(item)])),
    }[kind]();
  }
}

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

// As in the library's JSON, a fraction is a whole number or text such as "2/3".
function fraction(top, bottom) {
  const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
  const common = gcd(greatest(top, -top), bottom) || 1n;
  return bottom === common ? top / common : `${top / common}/${bottom / common}`;
}

// JSON, which also serves as a key: a number gives the same text whether or not it is a BigInt.
function toJson(value, gap = "") {
  if (typeof value === "bigint") return `${value}`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => toJson(item, gap)).join(`,${gap}`)}]`;
  const pairs = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${gap}${toJson(item, gap)}`);
  return `{${pairs.join(`,${gap}`)}}`;
}
