// Where things go. A point is [x, y], in the drawing's own units.

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const between = (a, b, share) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const pathThrough = (points) => `M${points.join("L")}Z`;

function distanceToSegment(point, a, b) {
  const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
  return distance(point, between(a, b, clamp(along / distance(a, b) ** 2 || 0, 0, 1)));
}

/** The places within a box, turned if they may be. A map keeps its shape; a graph is stretched. */
function fitted(places, { isMap, mayTurn }, size, margin) {
  const range = (points, axis) => {
    const values = points.map((point) => point[axis]);
    return { least: Math.min(...values), length: Math.max(...values) - Math.min(...values) };
  };
  const isWide = range(places, 0).length > range(places, 1).length;
  const isTurned = mayTurn && isWide !== size[0] > size[1];
  const points = places.map(([x, y]) => (isTurned ? [y, x] : [x, -y]));
  const ranges = [range(points, 0), range(points, 1)];
  const scales = ranges.map(({ length }, axis) => (size[axis] - 2 * margin) / length);
  const mostStretch = isMap ? 1 : 2;
  return points.map((point) => point.map((value, axis) => {
    const { least, length } = ranges[axis];
    const scale = Math.min(scales[axis], mostStretch * scales[1 - axis]);
    return size[axis] / 2 + (length ? (value - least - length / 2) * scale : 0);
  }));
}

/** Push apart the points that are nearer than `gap`, so that no vertex hides another. */
function separate(points, gap, size, margin) {
  for (let round = 0; round < 60; round++) {
    points.forEach((a, i) => points.slice(0, i).forEach((b, j) => {
      const apart = distance(a, b);
      if (apart >= gap) return;
      const angle = apart ? Math.atan2(a[1] - b[1], a[0] - b[0]) : i + j;
      [Math.cos(angle), Math.sin(angle)].forEach((direction, axis) => {
        const push = (direction * (gap - apart)) / 2;
        a[axis] = clamp(a[axis] + push, margin, size[axis] - margin);
        b[axis] = clamp(b[axis] - push, margin, size[axis] - margin);
      });
    }));
  }
}

function convexHull(points) {
  const half = (sorted) => {
    const chain = [];
    for (const point of sorted) {
      while (chain.length > 1 && turn(chain.at(-2), chain.at(-1), point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.reverse())];
}

/** A path that holds the members when it is widened by `reach`, and if it can, no stranger.
 *  That is their convex hull, or else a tree of corridors that go round the strangers. */
function shapeAround(members, strangers, reach) {
  const hull = convexHull(members);
  const sides = hull.map((corner, i) => [corner, hull[(i + 1) % hull.length]]);
  const isNear = (point, [a, b]) => distanceToSegment(point, a, b) < reach;
  const isHeld = (point) =>
    sides.every(([a, b]) => turn(a, b, point) > 0) || sides.some((side) => isNear(point, side));
  if (!strangers.some(isHeld)) return pathThrough(hull);
  const cost = (way) => distance(...way) * 10 ** strangers.filter((p) => isNear(p, way)).length;
  const joined = members.slice(0, 1);
  let path = "";
  while (joined.length < members.length) {
    const waiting = members.filter((point) => !joined.includes(point));
    const way = leastBy(joined.flatMap((a) => waiting.map((b) => [a, b])), cost);
    joined.push(way[1]);
    path += pathThrough(way);
  }
  return path;
}

function leastBy(items, cost) {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

/** Of some spots for a label, the first that is clear of those taken, or else the clearest.
 *  Labels are wider than high, so a gap to the side counts for less. */
function claimSpot(spots, taken) {
  const enough = 22;
  const gap = (a, b) => Math.hypot((a[0] - b[0]) / 1.6, a[1] - b[1]);
  const spot = leastBy(spots, (a) => -Math.min(enough, ...taken.map((b) => gap(a, b))));
  taken.push(spot);
  return spot;
}
