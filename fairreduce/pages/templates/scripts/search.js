// A certificate or an optimum of a small instance, by backtracking on its terms.

const SEARCH_BUDGET = 12e6;
const COST_OF_A_SCORE = 400;

// For each place, the nodes that the search needs and that change with its digit, in order.
function dependents(end) {
  const { machine, side } = end;
  const needed = new Set(end.traced.searched);
  for (let at = machine.steps.length - 1; at >= 0; at--) {
    if (needed.has(at) && machine.low[at] !== machine.high[at]) machine.children[at].forEach((child) => needed.add(child));
  }
  const [places, lists] = [new Map(), end.slotAt.map(() => [])];
  machine.program.nodes.forEach(([, row, place], at) => {
    if (!needed.has(at) || machine.low[at] === machine.high[at]) return;
    places.set(at, new Set(row === side ? [place] : machine.children[at].flatMap((child) => [...(places.get(child) || [])])));
    places.get(at).forEach((own) => lists[own].push(at));
  });
  return lists;
}

// The digits of a solution; null if there is none; undefined if the instance is too large to tell.
function solve(end) {
  const { machine, side, slotAt, radices } = end;
  if (!end.traced.judge) return undefined;
  const row = (machine.rows[side] = slotAt.map((slot) => (slot < 0 ? 0n : undefined)));
  machine.run();
  const [lists, feasible] = [dependents(end), machine.index(end.traced.feasible)];
  const costs = lists.map((list) => list.reduce((sum, at) => sum + 2 + machine.children[at].length, 1));
  const open = [...slotAt.keys()].filter((place) => slotAt[place] >= 0);
  let [left, best, bestScore] = [SEARCH_BUDGET, null, null];
  const set = (place, digit) => {
    row[place] = digit;
    left -= costs[place];
    for (const at of lists[place]) machine.steps[at]();
  };
  const isOver = () => left < 0 || (best && end.isQuestion);
  const visit = (depth) => {
    if (!machine.high[feasible]) return;
    if (depth === open.length) {
      const score = end.score();
      left -= COST_OF_A_SCORE;
      if (score?.reaches === false || (bestScore && score.versus(bestScore) <= 0)) return;
      [best, bestScore] = [[], score];
      return open.forEach((place) => (best[slotAt[place]] = Number(row[place])));
    }
    for (let digit = 0n; digit < radices[slotAt[open[depth]]] && !isOver(); digit++) {
      if (end.kind === "order" && open.slice(0, depth).some((place) => row[place] === digit)) continue;
      set(open[depth], digit);
      visit(depth + 1);
    }
    set(open[depth], undefined);
  };
  visit(0);
  return left < 0 && !(best && end.isQuestion) ? undefined : best;
}
