// Runs inside a chart's page, ahead of its own script, and leaves "ok" or the first failure in the body's data-verdict.
// .ci/checks/chart.sh puts it there, and defines expectedTasks.
const errors = [];
addEventListener("error", event => errors.push(event.message));

// A headless browser paints no frames while it is being read.
window.requestAnimationFrame = callback => setTimeout(callback, 0);

addEventListener("load", async () => {
  const chart = document.getElementById("gantt"), details = document.getElementById("tip");
  const settle = () => new Promise(resolve => setTimeout(resolve, 20));
  const expect = (holds, what) => { if (!holds) throw new Error(`expected ${what}`); };
  const drawn = () => Number(chart.dataset.drawn);
  const press = async id => { document.getElementById(id).click(); await settle(); };
  const point = async (type, x, y) => {
    const box = chart.getBoundingClientRect();
    chart.dispatchEvent(new PointerEvent(type, { clientX: box.left + x, clientY: box.top + y, bubbles: true }));
    await settle();
  };
  const hasInk = canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(part => part > 0);

  try {
    // Nor does it announce that its window has taken its size.
    dispatchEvent(new Event("resize"));
    await settle();
    expect(chart.clientWidth === chart.parentElement.clientWidth, "a chart as wide as the page");
    expect(drawn() === expectedTasks, `${expectedTasks} bars, not ${drawn()}`);
    expect([...document.querySelectorAll("canvas")].every(hasInk), "something on every canvas");
    expect(performance.getEntriesByType("resource").length === 0, "a page that loads nothing");

    const longest = data.bars.reduce((a, b) => b.end - b.start > a.end - a.start ? b : a);
    // A spot beside the bar's label, and below any due mark.
    const [from, to] = longest.stretches?.[0] ?? [longest.start, longest.end];
    const spot = from + (to - from) * 0.3, y = yOf(longest.lane) + laneHeight * 0.7;
    for (let times = 0; times < 6; times++) await point("dblclick", xOf(spot), y);
    const pixel = chart.getContext("2d").getImageData(xOf(spot) * devicePixelRatio, y * devicePixelRatio, 1, 1).data;
    const colour = "#" + [...pixel.slice(0, 3)].map(part => part.toString(16).padStart(2, "0")).join("");
    expect(drawn() < expectedTasks, "fewer bars after zooming in");
    expect(colour === data.palette[longest.colour].fill, `the bar's colour at its place, not ${colour}`);

    const before = view.from;
    await point("pointerdown", 400, y);
    await point("pointermove", 380, y);
    await point("pointerup", 380, y);
    expect(view.from > before, "dragging to pan");

    await press("fit");
    expect(drawn() === expectedTasks && view.from === data.from && view.to === data.to, "Fit to bring everything back");

    const colourAt = (time, y) => "#" + [...chart.getContext("2d")
      .getImageData(xOf(time) * devicePixelRatio, y * devicePixelRatio, 1, 1).data.slice(0, 3)]
      .map(part => part.toString(16).padStart(2, "0")).join("");
    for (const bar of data.bars.filter(bar => bar.stretches?.length > 1)) {
      const pause = bar.stretches[0][1] + (bar.stretches[1][0] - bar.stretches[0][1]) * 0.1;
      expect(colourAt(pause, yOf(bar.lane) + laneHeight * 0.7) === CLOSED, "closed time behind a pause");
    }

    for (const bar of expectedTasks <= 50 ? data.bars : [longest]) {
      await point("pointermove", xOf((bar.start + bar.end) / 2), yOf(bar.lane) + laneHeight / 2);
      expect(!details.hidden && details.firstChild.textContent === bar.name && details.textContent.includes("start"), "details on hover");
      expect(!document.querySelector("i"), "names to stay text");
    }

    expect(errors.length === 0, "no errors");
    document.body.dataset.verdict = "ok";
  } catch (failure) {
    document.body.dataset.verdict = [failure.message, ...errors].join("; ");
  }
});
