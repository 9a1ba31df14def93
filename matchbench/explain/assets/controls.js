// The text around the picture, and the ways to move: buttons, the slider and keys.

const methods = Object.keys(data.methods);
const positions = methods.map(() => 0); // each method keeps its own
let method = 0;
let places = [];

const currentSteps = () => data.methods[methods[method]];

function show() {
  const steps = currentSteps();
  const at = positions[method];
  byId("kind").textContent = `${steps[at].kind}.`;
  byId("sentence").textContent = steps[at].sentence;
  byId("caption").scrollTop = 0;
  byId("position").textContent = `${at + 1} / ${steps.length}`;
  Object.assign(byId("slider"), { max: steps.length - 1, value: at });
  byId("back").ariaDisabled = at === 0;
  byId("next").ariaDisabled = at === steps.length - 1;
  showPanel(steps[at]);
  draw(steps[at], steps[at - 1], places);
}

function showPanel(step) {
  byId("facts").replaceChildren();
  const facts = { Pairs: step.pairs, Weight: step.weight, Bound: step.bound };
  for (const [name, value] of Object.entries(facts).filter(([, value]) => value !== null)) {
    add(byId("facts"), "dt", {}, name);
    add(byId("facts"), "dd", {}, value);
  }
  const rule = data.isLeast ? "− z ≤ weight" : "+ z ≥ weight";
  byId("rule").textContent = `y(u) + y(v) ${step.counts_pairs ? "+ z ≥ 1" : rule}`;
  byId("duals").hidden = !step.y.length;
  byId("sets").replaceChildren();
  for (const { name, members, z } of step.sets) {
    const names = members.map((vertex) => data.names[vertex]).join(", ");
    const note = z === null ? `x inside ≤ ${(members.length - 1) / 2}` : `z = ${z}`;
    add(byId("sets"), "li", {}, `${name} = {${names}}, ${note}`);
  }
  byId("odd-sets").hidden = !step.sets.length;
  const applies = { forest: step.parity.length, shares: method === 1, duals: step.y.length };
  for (const item of document.querySelectorAll("[data-for]")) {
    item.hidden = !applies[item.dataset.for];
  }
}

function goTo(position) {
  positions[method] = clamp(position, 0, currentSteps().length - 1);
  show();
}

const move = (steps) => goTo(positions[method] + steps);

/** After the last step of a kind comes its first one again. */
function skipTo(kind) {
  const found = currentSteps().flatMap((step, at) => (step.kind === kind ? [at] : []));
  goTo(found.find((at) => at > positions[method]) ?? found[0]);
}

function choose(chosen) {
  method = chosen;
  [...byId("methods").children].forEach((tab, index) => (tab.ariaPressed = index === method));
  byId("kinds").replaceChildren();
  for (const kind of new Set(currentSteps().map((step) => step.kind))) {
    add(byId("kinds"), "button", {}, kind).onclick = () => skipTo(kind);
  }
  show();
}

const KEYS = {
  ArrowRight: () => move(1),
  ArrowLeft: () => move(-1),
  PageDown: () => move(1), // a presenter's remote control sends these two
  PageUp: () => move(-1),
  Home: () => goTo(0),
  End: () => goTo(Infinity),
  m: () => choose((method + 1) % methods.length),
};
KEYS.M = KEYS.m;

document.onkeydown = (event) => {
  if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
};
byId("back").onclick = () => move(-1);
byId("next").onclick = () => move(1);
byId("slider").oninput = (event) => goTo(event.target.valueAsNumber);

document.title = `${data.title}, step by step`;
byId("rounded").hidden = !data.isRounded;
byId("show-weights").checked = !isCrowded;
byId("show-weights").onchange = byId("show-duals").onchange = show;
byId("title").textContent = data.title;
byId("about").textContent = data.about;
if (data.edges.length > MOST_EDGES) {
  byId("other-edges").textContent = "other edges: too many to draw";
}
for (const sample of document.querySelectorAll("#legend svg")) {
  sample.setAttribute("viewBox", "0 0 40 20");
}
methods.forEach((name, index) => {
  add(byId("methods"), "button", {}, name).onclick = () => choose(index);
});
places = layOut();
choose(0);
new ResizeObserver(() => {
  places = layOut();
  show();
}).observe(svg);
