// Draws each chart when it nears the screen, and again when its list, the day or the width changes.
(() => {
  "use strict";
  const day = document.getElementById("day");
  const narrow = matchMedia("(max-width: 640px)");
  const touch = matchMedia("(pointer: coarse)");
  const charts = [...document.querySelectorAll(".chart")];
  const unpacked = new Map();
  const drawing = new Map();

  function figuresOf(chart) {
    if (!unpacked.has(chart)) {
      const text = atob(chart.nextElementSibling.textContent);
      const bytes = new Uint8Array(text.length).map((_, place) => text.charCodeAt(place));
      const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
      unpacked.set(chart, new Response(stream).json());
    }
    return unpacked.get(chart);
  }

  function forPhone({ data, layout }) {
    layout.font.size = 10;
    layout.margin.l = 2;
    layout.margin.r = 14;
    for (const axis of [layout.xaxis, layout.xaxis2]) if (axis && !axis.tickvals) axis.nticks = 5;
    if (layout.meta.short_labels) Object.assign(layout.yaxis, { ticktext: layout.meta.short_labels, tickfont: { size: 9 } });
    for (const trace of data) {
      delete trace.texttemplate;
      if (trace.colorbar) {
        Object.assign(trace.colorbar, { orientation: "h", y: 1, yanchor: "bottom", ypad: 6, thickness: 8, nticks: 4 });
        trace.colorbar.title.side = "right";
      }
      if (layout.meta.rows && trace.hovertext && trace.marker.size) trace.marker.size *= 0.65;
    }
  }

  async function draw(chart) {
    const choice = document.getElementById(chart.dataset.chooser)?.selectedIndex ?? 0;
    const found = (await figuresOf(chart))[choice];
    const figure = structuredClone(Array.isArray(found) ? found[day.selectedIndex] : found);
    const { layout } = figure;
    if (day && !Array.isArray(found) && layout.xaxis.type === "date") {
      const { first, last } = day.selectedOptions[0].dataset;
      layout.xaxis.range = [first, last];
    }
    if (narrow.matches) forPhone(figure);
    if (touch.matches) layout.dragmode = false; // or a finger on a chart could not scroll the page
    layout.width = chart.clientWidth;
    await Plotly.newPlot(chart, figure.data, layout, {
      displaylogo: false,
      displayModeBar: narrow.matches ? false : "hover",
      modeBarButtons: [["toImage"]],
      toImageButtonOptions: { filename: chart.id.slice("chart-".length), scale: 2 },
      doubleClick: "reset",
      showTips: false,
    });
    // The legend takes its lines out of the plot, so give them back.
    const lost = Math.round(layout.meta.plot_height - chart.querySelector(".nsewdrag").getBBox().height);
    if (Math.abs(lost) > 0.1 * layout.meta.plot_height) await Plotly.relayout(chart, { height: layout.height + lost });
    chart.style.height = `${chart.layout.height}px`;
    if (layout.meta.rows) chart.on("plotly_click", ({ points }) => pickUnit(layout.meta.rows[Math.round(points[0].y)]));
    chart.dataset.drawn = `${choice} ${day?.selectedIndex ?? 0}`;
  }

  function pickUnit(name) {
    const list = document.querySelector("#plan select");
    const option = [...(list?.options ?? [])].find((each) => each.textContent === name);
    if (!option) return;
    option.selected = true;
    list.dispatchEvent(new Event("change"));
    if (!touch.matches) list.closest("section").scrollIntoView({ behavior: "smooth" });
  }

  // One drawing at a time for each chart, so that the last choice is the one left on screen.
  const redraw = (chart) => drawing.set(chart, Promise.allSettled([drawing.get(chart)]).then(() => draw(chart)));
  const watcher = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        watcher.unobserve(target);
        redraw(target);
      }
    },
    { rootMargin: "600px" },
  );
  const refresh = (some) => some.forEach((chart) => watcher.observe(chart));

  refresh(charts);
  day?.addEventListener("change", () => refresh(charts));
  for (const list of document.querySelectorAll("main select")) {
    list.addEventListener("change", () => refresh(charts.filter((chart) => chart.dataset.chooser === list.id)));
  }
  let width = document.body.clientWidth;
  let waiting;
  new ResizeObserver(() => {
    if (width === document.body.clientWidth) return;
    width = document.body.clientWidth;
    clearTimeout(waiting);
    waiting = setTimeout(() => refresh(charts), 150);
  }).observe(document.body);
})();
