// Draws the schedule in the element "data" on canvases. Only what is in view is drawn, so large schedules stay quick.
// Names reach the page through fillText and textContent alone, and so are never read as markup.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const INK = "#1c2330", SOFT = "#5b6574", RULE = "#dfe3e9", STRIPE = "#f5f6f8", SETUP = "#8b93a1", CLOSED = "#e6e8ec", FONT = "12px system-ui, sans-serif";
const RIGHT = 16, AXIS_HEIGHT = 24, PLOT_HEIGHT = 84, PROGRESS_HEIGHT = 150, ROWS_HEIGHT = 520;
const MOST_DUE_MARKS = 150; // More than this in view would hide the bars; zooming in brings them back.
const DEEPEST_ZOOM = 1e7;
const SETTLING_SHARE = 0.1; // The part of a search's time that does not count for the scale of its plot.

const byId = id => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const scroller = byId("rows"), gantt = byId("gantt"), tip = byId("tip");

const isLabelled = data.rows.some(row => row.label !== "");
const laneHeight = clamp(Math.floor(ROWS_HEIGHT / Math.max(data.lanes, 1)), isLabelled ? 14 : 4, 38);
const lanes = Array.from({ length: data.lanes }, () => []);
for (const bar of data.bars) lanes[bar.lane].push(bar);

const view = { from: data.from, to: data.to, left: 48, width: 0, hovered: null, marked: [] };
const xOf = time => view.left + (time - view.from) / (view.to - view.from) * (view.width - view.left - RIGHT);
const timeAt = x => view.from + (x - view.left) / (view.width - view.left - RIGHT) * (view.to - view.from);
const yOf = lane => lane * laneHeight - scroller.scrollTop;

// Axes

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => power * factor >= least);
}

function multiples(step, from, to) {
  const values = [];
  for (let i = Math.ceil(from / step); i * step <= to && values.length < 100; i++) values.push(i * step);
  return values;
}

const numberText = value => String(Number(value.toPrecision(15)));

function clockText(seconds) {
  const whole = Math.round(Math.abs(seconds)), two = value => String(value).padStart(2, "0");
  return `${seconds < 0 ? "-" : ""}${Math.floor(whole / 3600)}:${two(Math.floor(whole / 60) % 60)}${whole % 60 ? ":" + two(whole % 60) : ""}`;
}

function timeTicks() {
  const clock = data.clock, isDate = clock?.origin !== undefined;
  const least = (view.to - view.from) / Math.max((view.width - view.left) / (isDate ? 130 : 90), 1);
  if (!clock) return multiples(roundStep(least), view.from, view.to).map(time => ({ time, text: numberText(time) }));

  const origin = clock.origin ?? 0, day = 86400;
  const step = clock.steps.find(step => step >= least * clock.seconds) ?? day * roundStep(least * clock.seconds / day);
  const dateText = seconds => new Date(seconds * 1000).toISOString().slice(0, step >= day ? 10 : step >= 60 ? 16 : 19).replace("T", " ");
  const from = origin + view.from * clock.seconds, to = origin + view.to * clock.seconds, offsets = clock.offsets ?? [{ from, seconds: 0 }];
  return offsets.flatMap((offset, i) => {
    const until = Math.min(to, (offsets[i + 1]?.from ?? Infinity) - 1);
    return multiples(step, Math.max(from, offset.from) + offset.seconds, until + offset.seconds)
      .map(wall => ({ time: (wall - offset.seconds - origin) / clock.seconds, text: isDate ? dateText(wall) : clockText(wall) }));
  });
}

// Drawing

function penFor(canvas, width, height) {
  const ratio = window.devicePixelRatio || 1;
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = canvas.getContext("2d");
  pen.scale(ratio, ratio);
  return Object.assign(pen, { font: FONT, textBaseline: "middle" });
}

function box(pen, colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

function label(pen, colour, align, text, x, y) {
  Object.assign(pen, { fillStyle: colour, textAlign: align }).fillText(text, x, y);
}

function stroke(pen, colour, width, points, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
  pen.setLineDash([]);
}

function clipped(pen, height, draw) {
  pen.save();
  pen.beginPath();
  pen.rect(view.left - 1, 0, view.width - view.left - RIGHT + 7, height);
  pen.clip();
  draw();
  pen.restore();
}

const hatch = (() => {
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
  stroke(tile.getContext("2d"), "rgba(0, 0, 0, 0.45)", 1, [[0, 6], [6, 0]]);
  return gantt.getContext("2d").createPattern(tile, "repeat");
})();

function dueMark(pen, colour, x, y) {
  const corners = [[x, y], [x + 4, y], [x, y + 7], [x - 4, y], [x, y]];
  stroke(pen, "#fff", 3.5, corners);
  pen.fillStyle = colour;
  pen.fill();
  stroke(pen, INK, 1, corners);
}

function lossMark(pen, colour, x, y) {
  for (const [paint, width] of [["#fff", 7], [INK, 5], [colour, 3]]) {
    stroke(pen, paint, width, [[x - 5, y - 5], [x + 5, y + 5]]);
    stroke(pen, paint, width, [[x - 5, y + 5], [x + 5, y - 5]]);
  }
}

const lossY = loss => yOf(loss.lane) + laneHeight * loss.height;

function drawRanges(pen, colour, ranges, y, height) {
  for (const [start, end] of ranges ?? []) {
    const from = Math.max(xOf(start), view.left), to = Math.min(xOf(end), view.width - RIGHT);
    if (to > from) box(pen, colour, from, y, to - from, height);
  }
}

function drawBar(pen, bar) {
  const margin = laneHeight >= 24 ? 4 : laneHeight >= 10 ? 1.5 : 0.5, y = yOf(bar.lane) + margin, height = laneHeight - 2 * margin;
  const whole = [[bar.start, bar.end]];
  pen.globalAlpha = view.hovered?.group >= 0 && view.hovered.group !== bar.group ? 0.25 : 1;
  drawRanges(pen, SETUP, bar.setups, y + height / 3, height / 3);
  if (bar.stretches) drawRanges(pen, data.palette[bar.colour].fill, whole, y + height / 2 - 1, 2);
  for (const [start, end] of bar.stretches ?? whole) drawStretch(pen, bar, start, end, y, height);
}

function drawStretch(pen, bar, start, end, y, height) {
  const x = Math.max(xOf(start), view.left - 2), span = Math.min(xOf(end), view.width) - x;
  const width = Math.max(span > 3 ? span - 1 : span, 0.75), paint = data.palette[bar.colour];
  if (span < 0) return;
  box(pen, paint.fill, x, y, width, height);
  if (bar.late) {
    const from = clamp(xOf(bar.due), x, x + width);
    box(pen, hatch, from, y, x + width - from, height);
  }
  if (height < 11 || width < 10) return;
  const needed = pen.measureText(bar.label).width + 4;
  if (needed > width) return;
  if (bar.late) box(pen, paint.fill, x + (width - needed) / 2, y + Math.max(height / 2 - 7, 0), needed, Math.min(height, 14));
  label(pen, paint.text, "center", bar.label, x + width / 2, y + height / 2 + 0.5);
}

function drawGantt(ticks) {
  const height = Math.min(data.lanes * laneHeight, ROWS_HEIGHT), pen = penFor(gantt, view.width, height);
  data.rows.forEach((row, index) => {
    const y = yOf(row.lane), span = row.lanes * laneHeight;
    if (y > height || y + span < 0) return;
    if (index % 2) box(pen, STRIPE, 0, y, view.width - RIGHT, span);
    drawRanges(pen, CLOSED, row.closed, y, span);
    label(pen, INK, "right", row.label, view.left - 8, y + span / 2);
  });
  for (const tick of ticks) box(pen, RULE, Math.round(xOf(tick.time)), 0, 1, height);

  const first = Math.floor(scroller.scrollTop / laneHeight);
  const inRows = lanes.slice(first, first + Math.ceil(height / laneHeight) + 1).flat();
  const bars = inRows.filter(bar => bar.end >= view.from && (bar.setups?.[0][0] ?? bar.start) <= view.to);
  const dues = inRows.filter(bar => bar.due >= view.from && bar.due <= view.to);
  view.marked = dues.length <= MOST_DUE_MARKS ? dues : [];
  clipped(pen, height, () => {
    for (const bar of bars) drawBar(pen, bar);
    pen.globalAlpha = 1;
    for (const bar of view.marked) dueMark(pen, data.palette[bar.colour].fill, xOf(bar.due), yOf(bar.lane) + 1);
    for (const loss of data.losses) lossMark(pen, data.palette[loss.colour].fill, xOf(loss.time), lossY(loss));
    for (const time of [view.hovered?.release, view.hovered?.due]) {
      if (time !== undefined) stroke(pen, INK, 1, [[xOf(time), 0], [xOf(time), height]], [4, 3]);
    }
  });
  gantt.dataset.drawn = bars.length;
}

function drawAxis(ticks) {
  const pen = penFor(byId("axis"), view.width, AXIS_HEIGHT);
  box(pen, SOFT, view.left, 0, view.width - view.left - RIGHT, 1);
  let written = 0;
  for (const tick of ticks) {
    const x = Math.round(xOf(tick.time)), half = pen.measureText(tick.text).width / 2;
    const centre = clamp(x, half, view.width - half);
    box(pen, SOFT, x, 0, 1, 5);
    if (centre - half < written) continue; // Pushed in from the edge, it would run into the one before.
    label(pen, SOFT, "center", tick.text, centre, 15);
    written = centre + half;
  }
}

// The corners of a staircase through [x, y] points, continued to the right up to end.
const stairs = (points, end) => points.flatMap(([x, y], i) => [[x, y], [i + 1 < points.length ? points[i + 1][0] : end, y]]);

function drawLoad(canvas, resource, ticks) {
  const pen = penFor(canvas, view.width, PLOT_HEIGHT), floor = PLOT_HEIGHT - 8;
  const corners = steps => stairs(
    steps.map(([time, level]) => [clamp(xOf(time), 0, view.width), floor - level / resource.peak * (floor - 8)]), view.width - RIGHT);
  drawRanges(pen, CLOSED, resource.closed, 8, floor - 8);
  for (const tick of ticks) box(pen, RULE, Math.round(xOf(tick.time)), 8, 1, floor - 8);
  label(pen, SOFT, "right", String(resource.peak), view.left - 8, 8);
  label(pen, SOFT, "right", "0", view.left - 8, floor);
  clipped(pen, PLOT_HEIGHT, () => {
    const outline = corners(resource.load);
    stroke(pen, "transparent", 1, [[outline[0]?.[0] ?? 0, floor], ...outline, [view.width - RIGHT, floor]]);
    pen.fillStyle = data.palette[resource.colour].fill;
    pen.fill();
    stroke(pen, INK, 1.5, corners(resource.capacity));
    box(pen, SOFT, view.left, floor, view.width - view.left - RIGHT, 1);
  });
}

function drawProgress(canvas) {
  const pen = penFor(canvas, view.width, PROGRESS_HEIGHT), history = data.history;
  const left = 72, right = view.width - 130, top = 10, floor = PROGRESS_HEIGHT - AXIS_HEIGHT;
  // The first values and bounds are often far off, and would flatten the rest. They may run off the plot.
  const settled = history.findLastIndex(point => point.seconds < history.at(-1).seconds * SETTLING_SHARE);
  const values = history.slice(Math.max(settled, 0)).flatMap(point => [point.value, point.bound]).filter(value => value !== undefined);
  const least = values.reduce((a, b) => Math.min(a, b)), most = values.reduce((a, b) => Math.max(a, b));
  const slack = (most - least || Math.abs(most) || 1) * 0.08, low = least - slack, high = most + slack;
  const last = Math.max(history.at(-1).seconds, 0.001);
  const x = seconds => left + seconds / last * (right - left), y = value => floor - clamp((value - low) / (high - low), 0, 1) * (floor - top);
  for (const value of multiples(roundStep((high - low) / 5), low, high)) {
    box(pen, RULE, left, Math.round(y(value)), right - left, 1);
    label(pen, SOFT, "right", data.progressIsTime && data.clock ? clockText(value * data.clock.seconds) : numberText(value), left - 8, y(value));
  }
  box(pen, SOFT, left, floor, right - left, 1);
  for (const seconds of multiples(roundStep(last / 8), 0, last)) label(pen, SOFT, "center", `${numberText(seconds)} s`, x(seconds), floor + 14);

  const final = history.at(-1), valueSide = final.value < final.bound ? 1 : -1;
  for (const [key, name, colour, dashes, side] of [["value", "best", "#332288", [], valueSide], ["bound", "bound", "#117733", [5, 3], -valueSide]]) {
    const points = history.filter(point => point[key] !== undefined).map(point => [x(point.seconds), y(point[key])]);
    if (!points.length) continue;
    stroke(pen, colour, 2, stairs(points, right + 3), dashes);
    label(pen, colour, "left", `${name} ${final[key + "Text"] ?? ""}`, right + 8, points.at(-1)[1] + 7 * side);
  }
}

function drawKeys() {
  const keys = {
    colour: (pen, key) => box(pen, data.palette[key.dataset.colour].fill, 0, 0, 16, 12),
    late: pen => box(pen, hatch, 0, 0, 16, 12),
    setup: pen => box(pen, SETUP, 0, 4, 16, 5),
    closed: pen => box(pen, CLOSED, 0, 0, 16, 12),
    paused: pen => [[0, 5, 16, 2], [0, 0, 3, 12], [13, 0, 3, 12]].forEach(part => box(pen, SOFT, ...part)),
    due: pen => dueMark(pen, "#fff", 8, 3),
    loss: pen => lossMark(pen, "#fff", 8, 6),
  };
  for (const key of document.querySelectorAll("#legend canvas")) keys[key.dataset.key](penFor(key, 16, 12), key);
}

function draw() {
  view.width = scroller.clientWidth;
  const ticks = timeTicks();
  drawGantt(ticks);
  drawAxis(ticks);
  document.querySelectorAll("canvas.load").forEach((canvas, index) => drawLoad(canvas, data.resources[index], ticks));
  if (byId("progress")) drawProgress(byId("progress"));
}

let isDrawPending = false;
function redraw() {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => { isDrawPending = false; draw(); });
}

// Zooming, panning and hovering

function show(from, span) {
  view.from = clamp(from, data.from, data.to - span);
  view.to = view.from + span;
  redraw();
}

function zoom(factor, centre = (view.from + view.to) / 2) {
  const whole = data.to - data.from, before = view.to - view.from, span = clamp(before / factor, whole / DEEPEST_ZOOM, whole);
  show(centre - (centre - view.from) * span / before, span);
}

const pan = share => show(view.from + share * (view.to - view.from), view.to - view.from);
const pointerX = event => event.clientX - gantt.getBoundingClientRect().left;

function itemAt(event) {
  const x = pointerX(event), y = event.clientY - gantt.getBoundingClientRect().top;
  if (x < view.left) return null;
  const lane = lanes[Math.floor((y + scroller.scrollTop) / laneHeight)] ?? [];
  const under = slack => lane.find(bar => xOf(bar.start) - slack <= x && x <= xOf(bar.end) + slack);
  return data.losses.find(loss => Math.hypot(xOf(loss.time) - x, lossY(loss) - y) < 8)
    ?? view.marked.find(bar => Math.hypot(xOf(bar.due) - x, yOf(bar.lane) + 4 - y) < 5)
    ?? under(0) ?? under(3) ?? null;
}

function showTip(event, name, details) {
  const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
  const list = element("dl", "");
  list.append(...details.map((text, index) => element(index % 2 ? "dd" : "dt", text)));
  tip.replaceChildren(element("strong", name), list);
  tip.hidden = false;
  tip.style.left = `${Math.max(Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8), 0)}px`;
  tip.style.top = `${Math.max(Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8), 0)}px`;
}

function hover(item, event) {
  if (item) showTip(event, item.name, item.details);
  else tip.hidden = true;
  if (item !== view.hovered) redraw();
  view.hovered = item;
}

function listen() {
  const actions = { in: () => zoom(2), out: () => zoom(0.5), fit: () => zoom(0), left: () => pan(-0.2), right: () => pan(0.2) };
  for (const id of ["in", "out", "fit"]) byId(id).addEventListener("click", actions[id]);
  const keys = { "+": "in", "=": "in", "-": "out", "0": "fit", ArrowLeft: "left", ArrowRight: "right" };
  addEventListener("keydown", event => { if (!event.ctrlKey && !event.metaKey && !event.altKey) actions[keys[event.key]]?.(); });
  addEventListener("resize", redraw);
  scroller.addEventListener("scroll", redraw);

  let dragX = null;
  gantt.addEventListener("pointerdown", event => { dragX = event.clientX; hover(itemAt(event), event); });
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => { dragX = null; });
  gantt.addEventListener("pointerleave", () => hover(null));
  gantt.addEventListener("pointermove", event => {
    if (dragX === null) return hover(itemAt(event), event);
    hover(null);
    pan((dragX - event.clientX) / (view.width - view.left - RIGHT));
    dragX = event.clientX;
  });
  gantt.addEventListener("dblclick", event => zoom(2, timeAt(pointerX(event))));
  gantt.addEventListener("wheel", event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -50, 50) / 100), timeAt(pointerX(event)));
  }, { passive: false });

  document.querySelectorAll("canvas.load").forEach((canvas, index) => {
    const resource = data.resources[index];
    canvas.addEventListener("pointerleave", () => hover(null));
    canvas.addEventListener("pointermove", event => {
      const time = timeAt(pointerX(event)), level = steps => String(steps.findLast(step => step[0] <= time)?.[1] ?? 0);
      const load = level(resource.load), capacity = level(resource.capacity);
      showTip(event, resource.name, resource.isStock ? ["stock", load] : ["load", load, "capacity", capacity]);
    });
  });
}

const measure = Object.assign(gantt.getContext("2d"), { font: FONT });
view.left = data.rows.reduce((left, row) => Math.max(left, Math.ceil(measure.measureText(row.label).width) + 16), view.left);
scroller.style.maxHeight = `${ROWS_HEIGHT}px`;
byId("extent").style.height = `${data.lanes * laneHeight}px`;
drawKeys();
listen();
draw();
