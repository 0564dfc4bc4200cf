"use strict";
// Text from the data is only ever set as textContent.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const svg = byId("picture");
const KINDS = ["missing", "extra", "repeated", "wrong-value", "unknown-bits", "out-of-order"];
let triangle, picture, pixels, view, scene, cursor, selected, drag;

function element(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function shape(parent, tag, attributes) {
  const made = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

const square = (x, y) => `M${x} ${y}h1v1h-1z`;
const dot = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

function kindOf(mismatches, covered) {
  const plain = picture.whole ? "right" : "covered";
  return KINDS.find((kind) => mismatches.some(([own]) => own === kind)) ?? (covered ? plain : "none");
}

// Pixels are drawn round their samples, which lie on a corner in some profiles.
function cellOffset() {
  const mean = (axis) => picture.samples.reduce((sum, at) => sum + at[axis], 0) / picture.samples.length;
  return [0, 1].map((axis) => (mean(axis) < 0.25 ? -0.5 : 0));
}

function draw() {
  const [x0, y0, x1, y1] = picture.window;
  const [dx, dy] = cellOffset();
  const cells = {}, dots = {};
  const radius = picture.samples.length > 4 ? 0.05 : 0.09;
  for (const [x, y, mask, , mismatches] of picture.pixels) {
    (cells[kindOf(mismatches, mask)] ??= []).push(square(x + dx, y + dy));
    picture.samples.forEach(([sx, sy], sample) => {
      const own = mismatches.filter(([, index]) => index === sample);
      (dots[kindOf(own, (mask >>> sample) & 1)] ??= []).push(dot(x + sx, y + sy, radius));
    });
  }
  svg.replaceChildren();
  byId("legend").replaceChildren();
  scene = shape(svg, "g", { transform: picture.yUp ? "scale(1 -1)" : "" });
  for (const [kind, paths] of Object.entries(cells)) {
    const opacity = picture.samples.length > 1 ? 0.45 : 1;
    shape(scene, "path", { class: `cell ${kind}`, d: paths.join(""), opacity });
    const meaning = kind === "covered" ? "covered, and not kept track of" : kind.replaceAll("-", " ");
    element(byId("legend"), "li", meaning, kind);
  }
  let grid = "";
  for (let x = x0; x <= x1; x++) grid += `M${x + dx} ${y0 + dy}V${y1 + dy}`;
  for (let y = y0; y <= y1; y++) grid += `M${x0 + dx} ${y + dy}H${x1 + dx}`;
  shape(scene, "path", { class: "grid", d: grid });
  for (const corners of picture.outlines.filter((corners) => corners.length)) {
    shape(scene, "path", { class: "outline", d: `M${corners.join("L")}z` });
  }
  for (const [kind, paths] of Object.entries(dots)) {
    shape(scene, "path", { class: `sample ${kind}`, d: paths.join("") });
  }
  cursor = shape(scene, "path", { class: "cursor" });
}

function setView(next) {
  view = next;
  svg.setAttribute("viewBox", view.join(" "));
}

function fit() {
  const [x0, y0, x1, y1] = picture.window;
  setView([x0 - 1.5, (picture.yUp ? -y1 : y0) - 1.5, x1 - x0 + 3, y1 - y0 + 3]);
}

// `at` stays where it is. It defaults to the selected pixel.
function zoom(factor, at = { x: selected[0] + 0.5, y: (selected[1] + 0.5) * (picture.yUp ? -1 : 1) }) {
  const [x, y, width, height] = view;
  if (Math.max(width, height) * factor < 1 || Math.max(width, height) * factor > 1 << 18) return;
  setView([at.x + (x - at.x) * factor, at.y + (y - at.y) * factor, width * factor, height * factor]);
}

function select(x, y) {
  selected = [x, y];
  const [dx, dy] = cellOffset();
  cursor.setAttribute("d", square(x + dx, y + dy));
  const [, , mask = 0, values = [], mismatches = []] = pixels.get(`${x},${y}`) ?? [];
  const [x0, y0, x1, y1] = picture.window;
  const known = pixels.has(`${x},${y}`) || (x >= x0 && x < x1 && y >= y0 && y < y1);
  byId("pixel").textContent = `Pixel (${x},${y})`;
  byId("findings").replaceChildren();
  byId("values").replaceChildren();
  for (const [kind, , text] of mismatches) element(byId("findings"), "li", text, kind);
  if (!mismatches.length && picture.whole) element(byId("findings"), "li", "The design agrees.", "right");
  element(byId("values"), "caption", known ? "The model's values" : "Values are kept only inside the grid.");
  for (const row of known ? [["mask", mask.toString(2).padStart(picture.samples.length, "0")], ...values] : []) {
    const line = element(byId("values"), "tr");
    row.forEach((cell) => element(line, "td", cell));
  }
  if (triangle.explain) byId("explain").textContent = triangle.explain.replace(/--pixel \S+$/, `--pixel ${x},${y}`);
}

function show(index) {
  triangle = data.triangles[index];
  picture = triangle.picture;
  document.querySelectorAll("nav button").forEach((button, n) => button.setAttribute("aria-current", n === index));
  byId("heading").textContent = triangle.heading;
  byId("lines").textContent = triangle.lines.join("\n");
  byId("explain").textContent = triangle.explain ?? "";
  byId("viewer").hidden = !picture;
  if (!picture) return;
  pixels = new Map(picture.pixels.map((pixel) => [`${pixel[0]},${pixel[1]}`, pixel]));
  draw();
  fit();
  select(...picture.focus);
}

const pointIn = (target, event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(target.getScreenCTM().inverse());

svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event.deltaY > 0 ? 1.25 : 0.8, pointIn(svg, event));
}, { passive: false });
svg.addEventListener("pointerdown", (event) => {
  drag = { held: pointIn(svg, event), x: event.clientX, y: event.clientY, moved: false };
});
svg.addEventListener("pointermove", (event) => {
  if (!drag || !event.buttons) return;
  drag.moved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 4;
  const at = pointIn(svg, event);
  if (drag.moved) setView([view[0] + drag.held.x - at.x, view[1] + drag.held.y - at.y, view[2], view[3]]);
});
svg.addEventListener("click", (event) => {
  const at = pointIn(scene, event), [dx, dy] = cellOffset();
  if (!drag?.moved) select(Math.floor(at.x - dx), Math.floor(at.y - dy));
  drag = undefined;
});
svg.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (!step) return;
  event.preventDefault();
  select(selected[0] + step[0], selected[1] + step[1] * (picture.yUp ? -1 : 1));
});
byId("zoom-in").addEventListener("click", () => zoom(0.5));
byId("zoom-out").addEventListener("click", () => zoom(2));
byId("fit").addEventListener("click", fit);

data.triangles.forEach(({ heading }, index) => {
  element(element(byId("triangles"), "li"), "button", heading).addEventListener("click", () => show(index));
});
if (data.failing > data.triangles.length) byId("more").textContent = `${data.failing} triangles differ in all.`;
if (data.triangles.length) {
  document.querySelector("main").hidden = false;
  show(0);
}
