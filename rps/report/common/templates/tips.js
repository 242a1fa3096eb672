// Shows the tip of the line nearest to the pointer, which also works where lines crowd.
const REACH_IN_PIXELS = 12;
const box = document.getElementById("tip");
const highlight = document.createElementNS("http://www.w3.org/2000/svg", "line");
highlight.setAttribute("class", "pointed");

function distance(x, y, x0, y0, x1, y1) {
  const dx = x1 - x0, dy = y1 - y0;
  const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(x - x0 - share * dx, y - y0 - share * dy);
}

function hide() {
  box.hidden = true;
  highlight.remove();
}

function show(svg, tips, event) {
  const { left, top, width, height } = svg.getBoundingClientRect();
  const x = event.clientX - left, y = event.clientY - top;
  let nearest = null, least = REACH_IN_PIXELS;
  for (const tip of tips) {
    const away = distance(x, y, tip[0] * width, tip[1] * height, tip[2] * width, tip[3] * height);
    if (away < least) [nearest, least] = [tip, away];
  }
  if (!nearest) return hide();

  ["x1", "y1", "x2", "y2"].forEach((name, i) => highlight.setAttribute(name, `${100 * nearest[i]}%`));
  svg.append(highlight);
  box.textContent = nearest[4];
  box.hidden = false;
  box.style.left = "0";  // so that the box is measured at its full width
  const beside = (at, size, room) => Math.max(0, at + 14 + size < room ? at + 14 : at - 14 - size);
  const page = document.documentElement;
  box.style.left = `${beside(event.clientX, box.offsetWidth, page.clientWidth)}px`;
  box.style.top = `${beside(event.clientY, box.offsetHeight, page.clientHeight)}px`;
}

for (const data of document.querySelectorAll("figure script")) {
  const svg = data.parentElement.querySelector("svg");
  const tips = JSON.parse(data.textContent);
  svg.addEventListener("pointermove", (event) => show(svg, tips, event));
  svg.addEventListener("click", (event) => show(svg, tips, event));
  svg.addEventListener("mouseleave", hide);
}
addEventListener("scroll", hide);
