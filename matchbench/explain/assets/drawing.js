// One step as a picture.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const svg = byId("drawing");

const RADIUS = 13;
const ROOM_PER_VERTEX = 105; // the side of a square; the drawing is scaled to give each about that
const MOST_WEIGHTS = 45; // with more edges, only those in use have their weight written
const ROOMY = 20; // with more vertices, the drawing starts with fewer numbers
const MOST_EDGES = 200; // with more, only those in use are drawn
const LONGEST_NAME = 14;
const PARITIES = { "-1": "even", 1: "odd" };

for (const step of Object.values(data.methods).flat()) {
  step.sets = step.sets.map(([name, members, z]) => ({ name, members, z }));
}
const isCrowded = data.names.length > ROOMY;
const namesFitInside = data.names.every((name) => [...name].length <= 2);
const isInside = (inner, outer) =>
  inner.members.length < outer.members.length &&
  inner.members.every((vertex) => outer.members.includes(vertex));

/** Add an element to a parent, in its namespace. Text is only ever set as text. */
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const write = ([x, y], style, text) => add(svg, "text", { x, y, class: style }, text);

/** Write on a line, which must not show between the letters. */
function writeOver([x, y], style, text) {
  const width = 7 * text.length + 2;
  add(svg, "rect", { x: x - width / 2, y: y - 7, width, height: 14, rx: 5, fill: "#fff" });
  write([x, y], style, text);
}

/** The sets, smallest first, each with the number of levels that are nested in it. */
function withLevels(sets) {
  const known = [];
  for (const set of [...sets].sort((a, b) => a.members.length - b.members.length)) {
    const parts = known.filter((inner) => isInside(inner, set));
    known.push({ ...set, parts, level: Math.max(0, ...parts.map((inner) => inner.level + 1)) });
  }
  return known;
}

const allSteps = Object.values(data.methods).flat();
const deepest = Math.max(0, ...allSteps.flatMap((s) => withLevels(s.sets).map((t) => t.level)));
const reachOf = (level) => RADIUS + 10 + level * clamp(27 / (deepest || 1), 3, 9);

/** Fit the graph to the room that the drawing has now. Returns each vertex's place. */
function layOut() {
  const { width, height } = svg.getBoundingClientRect();
  const room = Math.sqrt((width * height) / (data.names.length + 6));
  const zoom = clamp(room / ROOM_PER_VERTEX, 0.7, 3);
  const size = [width / zoom, height / zoom];
  const margin = Math.min(Math.max(reachOf(deepest) + 12, 44), Math.min(...size) / 4);
  svg.setAttribute("viewBox", [0, 0, ...size].join(" "));
  const places = fitted(data.places, { ...data, mayTurn: !data.isMap || isCrowded }, size, margin);
  separate(places, Math.min(72, (0.85 * room) / zoom), size, margin);
  return places;
}

/** Each outline is the rim of a widened shape, so that those that cross leave each other whole. */
function drawSets(step, places) {
  const sets = withLevels(step.sets);
  sets.forEach((set, index) => {
    const reach = reachOf(set.level);
    const members = set.members.map((vertex) => places[vertex]);
    const strangers = places.filter((place) => !members.includes(place));
    set.shape = shapeAround(members, strangers, reach + RADIUS / 2);
    const shapes = [set, ...set.parts].map((each) => each.shape);
    const paint = (parent, attributes) => {
      const group = add(parent, "g", attributes);
      for (const d of shapes) add(group, "path", { d });
    };
    const isNew = ["Shrink", "Cut"].includes(step.kind) && set.name === step.sets.at(-1).name;
    const rim = isNew ? 4 : 1.6;
    const mask = add(svg, "mask", { id: `rim${index}`, maskUnits: "userSpaceOnUse" });
    paint(mask, { fill: "#fff", stroke: "#fff", "stroke-width": 2 * (reach + rim) });
    paint(mask, { fill: "#000", stroke: "#000", "stroke-width": 2 * reach });
    paint(svg, { class: "tint", "stroke-width": 2 * reach });
    add(svg, "rect", { class: "outline", width: "100%", height: "100%", mask: `url(#${mask.id})` });
  });
  return sets;
}

function labelSets(sets, places, taken) {
  for (const set of sets) {
    const reach = reachOf(set.level) + 2;
    const members = set.members.map((vertex) => places[vertex]).sort((a, b) => a[1] - b[1]);
    const above = members.slice(0, 2).map(([x, y]) => [x, y - reach]);
    const below = members.slice(-2).reverse().map(([x, y]) => [x, y + reach]);
    const beside = convexHull(members).map((corner, i, hull) => {
      const next = hull[(i + 1) % hull.length];
      const [x, y] = between(corner, next, 0.5);
      const out = reach / distance(corner, next);
      return [x + out * (next[1] - corner[1]), y - out * (next[0] - corner[0])];
    });
    const isHull = set.shape === pathThrough(convexHull(members));
    const spot = claimSpot([...(isHull ? beside : []), ...above, ...below], taken);
    const showsDual = set.z !== null && byId("show-duals").checked && !isCrowded;
    writeOver(spot, "set", showsDual ? `${set.name}: z=${set.z}` : set.name);
  }
}

function styleOf(step, edge) {
  if (edge in step.x) return step.x[edge] === "1" ? "matched" : "part";
  if (step.links.includes(edge)) return "link";
  return step.tight.includes(edge) ? "tight" : "";
}

function drawEdges(step, places, taken) {
  const line = ([u, v], style) =>
    add(svg, "path", { d: `M${places[u]}L${places[v]}`, class: style });
  for (const edge of step.marked) line(data.edges[edge], "marked");
  const styles = data.edges.map((_, edge) => styleOf(step, edge));
  const labels = [];
  for (const style of ["", "tight", "link", "part", "matched"]) {
    data.edges.forEach(([u, v, weight], edge) => {
      if (styles[edge] !== style || (!style && data.edges.length > MOST_EDGES)) return;
      const tip = `${data.names[u]}–${data.names[v]} ${weight}`;
      add(line([u, v], `edge ${style}`), "title", {}, tip);
      const isInUse = ["link", "part", "matched"].includes(style) || step.marked.includes(edge);
      if (isInUse || data.edges.length <= MOST_WEIGHTS) labels.push(edge);
    });
  }
  for (const edge of labels.sort((a, b) => a - b)) {
    const [u, v, weight] = data.edges[edge];
    const share = styles[edge] === "part" ? step.x[edge] : "";
    const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((t) => between(places[u], places[v], t));
    const shown = byId("show-weights").checked ? weight : "";
    const text = [share, shown].filter(Boolean).join(" × ");
    if (text) writeOver(claimSpot(spots, taken), share ? "weight share" : "weight", text);
  }
}

const nameSpot = ([x, y]) => [x, namesFitInside ? y : y - RADIUS - 12];

/** Each vertex's dual goes to the side that its edges and its neighbours leave most open. */
function drawDuals(step, before, places, taken) {
  const used = [...Object.keys(step.x), ...step.links].map((edge) => data.edges[edge]);
  for (const [u, v] of used) {
    const share = (RADIUS + 12) / distance(places[u], places[v]);
    taken.push(between(places[u], places[v], share), between(places[v], places[u], share));
  }
  step.y.forEach((dual, vertex) => {
    const change = step.kind === "Change duals" ? dual - before.y[vertex] : 0;
    const arrow = { 1: "↑", "-1": "↓" }[Math.sign(change)] ?? "";
    const text = `${isCrowded ? "" : "y="}${dual}${arrow}`;
    const [x, y] = places[vertex];
    const [across, down] = [RADIUS + 9 + 3.5 * text.length, RADIUS + 12];
    const spots = [[x, y + down], [x, y - down], [x + across, y], [x - across, y]];
    const fits = ([left]) => left > across / 2 && left < svg.viewBox.baseVal.width - across / 2;
    const spot = claimSpot([spots[0], ...spots.slice(1).filter(fits)], taken);
    write(spot, arrow ? "dual changed" : "dual", text);
  });
}

function drawVertices(step, places) {
  const matched = new Set(Object.keys(step.x).flatMap((edge) => data.edges[edge].slice(0, 2)));
  places.forEach(([x, y], vertex) => {
    const parity = PARITIES[step.parity[vertex]] ?? "";
    if (parity && !matched.has(vertex)) {
      add(svg, "circle", { cx: x, cy: y, r: RADIUS + 4, class: "free" });
    }
    const side = 2 * RADIUS - 2;
    const mark = parity === "odd"
      ? add(svg, "rect", { x: x - side / 2, y: y - side / 2, width: side, height: side })
      : add(svg, "circle", { cx: x, cy: y, r: RADIUS });
    mark.setAttribute("class", `vertex ${parity}`);
    add(mark, "title", {}, data.names[vertex]);
  });
  places.forEach((place, vertex) => {
    const letters = [...data.names[vertex]];
    const name = letters.slice(0, LONGEST_NAME).join("") + (letters[LONGEST_NAME] ? "…" : "");
    const parity = PARITIES[step.parity[vertex]] ?? "";
    write(nameSpot(place), namesFitInside ? `name inside ${parity}` : "name", name);
  });
}

function draw(step, before, places) {
  svg.replaceChildren();
  const taken = [...places, ...places.map(nameSpot)];
  const sets = drawSets(step, places);
  drawEdges(step, places, taken);
  drawVertices(step, places);
  if (byId("show-duals").checked) drawDuals(step, before, places, taken);
  labelSets(sets, places, taken);
}
