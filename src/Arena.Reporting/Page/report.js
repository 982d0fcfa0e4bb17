"use strict";

const svgTags = new Set(["svg", "path", "text"]);
const margin = { left: 68, right: 20, top: 12, bottom: 42 };

// A line with at most this many points shows where each was measured.
const mostMarked = 12;

// Names become text nodes, never markup.
function make(tag, attributes, ...children) {
  const node = svgTags.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function format(value) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return Number(value.toPrecision(3)).toExponential();
  const precision = size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en-US", precision);
}

function axis(values, log, start, end, mostTicks) {
  const shown = values.filter(value => value !== null && (!log || value > 0));
  const scaled = value => (log ? Math.log10(Math.max(value, 0)) : value);
  if (shown.length === 0) shown.push(1);
  let high = scaled(shown.reduce((a, b) => Math.max(a, b)));
  let low = scaled(shown.reduce((a, b) => Math.min(a, b)));
  if (log) {
    low = Math.floor(Math.max(low, high - 8));
    high = Math.max(high, low + 1);
  } else {
    [low, high] = [Math.min(low, 0), Math.max(high, 0)];
    if (high - low < 1e-12) high = 1;
  }
  const rough = (high - low) / mostTicks;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = log ? Math.ceil(rough) : unit * [1, 2, 5, 10].find(multiple => multiple >= rough / unit);
  const ticks = [];
  for (let i = Math.ceil(low / step) + 0; i <= high / step + 1e-9; i++) {
    const multiples = rough < 0.4 ? [1, 2, 5] : [1];
    ticks.push(...(log ? multiples.map(multiple => multiple * 10 ** (i * step)) : [i * step]));
  }
  const at = value => start + (end - start) * Math.min(1, Math.max(0, (scaled(value) - low) / (high - low)));
  return { at, ticks: ticks.filter(tick => scaled(tick) <= high + 1e-9) };
}

// The indexes of each stretch of values with no gap.
function stretches(values) {
  const found = [[]];
  values.forEach((value, i) => (value === null ? found.push([]) : found.at(-1).push(i)));
  return found.filter(stretch => stretch.length > 0);
}

const stroke = (series, d) => make("path", {
  d,
  fill: "none",
  stroke: series.colour,
  "stroke-width": series.isOwn ? 4 : 2,
  "stroke-dasharray": series.dash,
});
const swatch = series => make("svg", { class: "swatch" }, stroke(series, "M0 5H28"));

class Chart {
  constructor(figure) {
    this.views = JSON.parse(figure.firstElementChild.textContent).views;
    this.hidden = new Set();
    this.choice = make("select", { "aria-label": "Measure" }, ...this.views.map(view => new Option(view.yLabel)));
    this.choice.hidden = this.views.length === 1;
    this.logX = make("input", { type: "checkbox", name: "logX" });
    this.logY = make("input", { type: "checkbox", name: "logY" });
    this.logX.checked = this.view.logX;
    this.logY.checked = this.view.logY;
    this.heading = make("h3", {});
    this.links = ["svg", "pdf"].map(kind => make("a", {}, kind.toUpperCase()));
    this.plot = make("svg", { class: "plot", role: "img" });
    this.cursor = make("path", { stroke: "#8c959f" });
    this.tip = make("div", { class: "tip", hidden: "" });
    const boxes = [make("label", {}, this.logX, " log x"), make("label", {}, this.logY, " log y")];
    const legend = make("div", { class: "legend" }, ...this.view.series.map((series, i) => this.toggle(series, i)));
    const controls = make("div", { class: "controls" }, this.choice, ...boxes, ...this.links);
    figure.append(this.heading, controls, this.plot, legend, this.tip);
    figure.addEventListener("change", () => this.draw());
    this.plot.addEventListener("pointermove", event => this.hover(event));
    this.plot.addEventListener("pointerleave", () => this.leave());
    window.addEventListener("resize", () => this.draw());
  }

  get view() { return this.views[this.choice.selectedIndex]; }

  get shown() { return this.view.series.filter((_, i) => !this.hidden.has(i)); }

  toggle(series, index) {
    const button = make("button", { "aria-pressed": true, title: "Hide or show" }, swatch(series), series.name);
    button.addEventListener("click", () => {
      if (!this.hidden.delete(index)) this.hidden.add(index);
      button.setAttribute("aria-pressed", !this.hidden.has(index));
      this.draw();
    });
    return button;
  }

  draw() {
    const { view, shown } = this;
    const width = this.plot.clientWidth;
    const [right, bottom] = [width - margin.right, Math.min(340, Math.max(230, width * 0.45))];
    const values = shown.flatMap(series => [...series.mean, ...series.high, ...(this.logY.checked ? [] : series.low)]);
    const floored = values.map(value => (this.logY.checked && value > 0 ? Math.max(value, view.logFloor) : value));
    const x = axis(view.x, this.logX.checked, margin.left, right, Math.max(3, width / 110));
    const y = axis([...floored, Math.max(...values) * 1.05], this.logY.checked, bottom, margin.top, 7);
    const points = (indexes, line) => indexes.map(i => `${x.at(view.x[i]).toFixed(1)} ${y.at(line[i]).toFixed(1)}`);
    const text = (left, top, anchor, words) => make("text", { x: left, y: top, "text-anchor": anchor }, words);
    const band = (series, indexes) => make("path", {
      d: `M${[...points(indexes, series.high), ...points(indexes, series.low).reverse()].join("L")}Z`,
      fill: series.colour,
      opacity: shown.length > 5 ? 0.08 : 0.16,
    });
    const line = (series, indexes) =>
      stroke(series, `M${points(indexes, series.mean).join("L")}${indexes.length === 1 ? "m-3 0h6" : ""}`);
    const dots = (series, indexes) => make("path", {
      d: points(indexes, series.mean).map(point => `M${point}h0`).join(""),
      stroke: series.colour,
      "stroke-width": 7,
      "stroke-linecap": "round",
    });
    const marked = view.x.length <= mostMarked ? shown : [];
    const upward = text(-(margin.top + bottom) / 2, 12, "middle", view.yLabel);
    upward.setAttribute("transform", "rotate(-90)");
    this.plot.replaceChildren(
      make("path", { d: y.ticks.map(tick => `M${margin.left} ${y.at(tick)}H${right}`).join(""), stroke: "#e8eaed" }),
      make("path", { d: `M${margin.left} ${margin.top}V${bottom}H${right}`, stroke: "#8c959f", fill: "none" }),
      ...y.ticks.map(tick => text(margin.left - 6, y.at(tick) + 4, "end", format(tick))),
      ...x.ticks.map(tick => text(x.at(tick), bottom + 17, "middle", format(tick))),
      text((margin.left + right) / 2, bottom + 35, "middle", view.xLabel),
      upward,
      ...shown.flatMap(series => stretches(series.high).map(indexes => band(series, indexes))),
      ...shown.flatMap(series => stretches(series.mean).map(indexes => line(series, indexes))),
      ...marked.flatMap(series => stretches(series.mean).map(indexes => dots(series, indexes))),
      this.cursor);
    this.plot.setAttribute("height", bottom + margin.bottom);
    this.plot.setAttribute("aria-label", view.title);
    this.heading.textContent = view.title;
    for (const link of this.links) link.href = `${view.file}.${link.textContent.toLowerCase()}`;
    Object.assign(this, { x, bottom });
  }

  hover(event) {
    const { view, x } = this;
    const box = this.plot.getBoundingClientRect();
    const distances = view.x.map(value => Math.abs(x.at(value) - (event.clientX - box.left)));
    const i = distances.indexOf(Math.min(...distances));
    const range = series => (series.high[i] === null ? "" : ` (${format(series.low[i])} to ${format(series.high[i])})`);
    const rows = this.shown.filter(series => series.mean[i] !== null).sort((a, b) => b.mean[i] - a.mean[i])
      .map(series => make("div", {}, swatch(series), `${series.name}: ${format(series.mean[i])}${range(series)}`));
    this.tip.replaceChildren(make("strong", {}, `${view.xLabel} ${format(view.x[i])}`), ...rows);
    const onLeft = x.at(view.x[i]) > box.width / 2;
    Object.assign(this.tip.style, { left: onLeft ? "12%" : "", right: onLeft ? "" : "1rem" });
    this.tip.hidden = false;
    this.cursor.setAttribute("d", `M${x.at(view.x[i])} ${margin.top}V${this.bottom}`);
  }

  leave() {
    this.tip.hidden = true;
    this.cursor.removeAttribute("d");
  }
}

for (const figure of document.querySelectorAll(".chart")) new Chart(figure).draw();
