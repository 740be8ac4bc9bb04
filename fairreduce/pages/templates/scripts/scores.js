// A score has its text, and can be compared with another score or with the threshold.

function levelsOf(utilities, weights) {
  const agents = new Map();
  utilities.forEach((utility, i) => agents.set(utility, (agents.get(utility) || 0n) + (weights?.[i] ?? 1n)));
  return [...agents].sort((a, b) => compare(a[0], b[0]));
}

function compareLeximin(mine, theirs) {
  const at = mine.findIndex(([utility, agents], i) => utility !== theirs[i][0] || agents !== theirs[i][1]);
  return at < 0 ? 0 : compare(mine[at][0], theirs[at][0]) || compare(theirs[at][1], mine[at][1]);
}

function nashScore(levels, threshold) {
  const powers = levels.filter(([utility]) => utility > 0n);
  const [positive, everyone] = [powers, levels].map((some) => some.reduce((sum, [, agents]) => sum + agents, 0n));
  const product = powers.reduce((whole, [utility, agents]) => whole * utility ** agents, 1n);
  const factors = () => powers.filter(([utility]) => utility > 1n).map(([u, n]) => (n > 1n ? `${u}^${n}` : `${u}`));
  const shown = product < 10n ** 48n ? `${product}` : factors().join(" × ");
  return {
    positive,
    product,
    text: positive === everyone ? `product ${shown}` : `${positive} of ${everyone} agents positive, with product ${shown}`,
    versus: (other) => compare(positive, other.positive) || compare(product, other.product),
    reaches: threshold === undefined || (positive === everyone ? product : 0n) >= threshold,
  };
}

function leximinScore(levels, threshold) {
  return {
    levels,
    text: `sorted utilities [${levels.map(([u, n]) => (n > 1n ? `${u}×${n}` : `${u}`)).join(", ")}]`,
    versus: (other) => compareLeximin(levels, other.levels),
    reaches: threshold === undefined || compareLeximin(levels, levelsOf(threshold)) >= 0,
  };
}

function numberScore(value, threshold, sign) {
  const parts = (number) => [...`${number}/1`.split("/").slice(0, 2)].map(BigInt);
  const against = (other) => sign * compare(parts(value)[0] * parts(other)[1], parts(other)[0] * parts(value)[1]);
  return { value, text: `${value}`, versus: (other) => against(other.value), reaches: threshold === undefined || against(threshold) >= 0 };
}

// `value` is the utilities of an allocation, or the objective, or null.
function scoreOf(end, value) {
  const { threshold, multiplicities } = end.data;
  if (!end.order) return value === null ? null : numberScore(value, threshold, end.sign);
  const levels = levelsOf(value, end.isOwned ? null : multiplicities);
  return { ...(end.order === "nash" ? nashScore : leximinScore)(levels, threshold), utilities: value };
}
