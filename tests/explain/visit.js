// Steps through the page in each frame as a reader would, and leaves what it saw as the title.

function look(page) {
  const byId = (id) => page.document.getElementById(id);
  const isWithin = (element, outer) => {
    const box = element.getBoundingClientRect();
    return box.left >= outer.left && box.right <= outer.right &&
      box.top >= outer.top && box.bottom <= outer.bottom;
  };
  const screen = new DOMRect(0, 0, page.innerWidth, page.innerHeight);
  const drawing = byId("drawing");
  const all = (selector) => [...drawing.querySelectorAll(selector)];
  return {
    sentence: byId("sentence").textContent,
    names: all(".name").map((name) => name.textContent),
    matched: all(".matched").length,
    outlines: all(".outline").length,
    duals: all(".dual").length,
    fits: ["drawing", "caption", "back", "next"].every((id) => isWithin(byId(id), screen)) &&
      all(".vertex").every((vertex) => isWithin(vertex, drawing.getBoundingClientRect())) &&
      page.document.documentElement.scrollWidth <= page.innerWidth,
    foreign: page.document.querySelectorAll("img, i").length,
  };
}

function visit(page) {
  const press = (key) => page.document.dispatchEvent(new page.KeyboardEvent("keydown", { key }));
  const next = page.document.getElementById("next");
  return [...page.document.querySelectorAll("#methods button")].map((tab) => {
    tab.click();
    const forwards = [look(page)];
    while (next.ariaDisabled !== "true" && forwards.length < 1000) {
      next.click();
      forwards.push(look(page));
    }
    const backwards = forwards.map(() => {
      const seen = look(page);
      press("ArrowLeft");
      return seen;
    });
    press("ArrowRight");
    const second = look(page);
    [...page.document.querySelectorAll("#kinds button")].at(-1).click();
    return { forwards, backwards, second, skipped: look(page) };
  });
}

onload = () => {
  document.title = encodeURIComponent(JSON.stringify(Array.from(frames, visit)));
};
