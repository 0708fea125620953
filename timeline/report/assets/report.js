// Draws each chart when it nears the screen, and again when its list, the day or the width changes.
(() => {
  "use strict";
  const day = document.getElementById("day");
  const narrow = matchMedia("(max-width: 640px)");
  const touch = matchMedia("(pointer: coarse)");
  const charts = [...document.querySelectorAll(".chart")];
  const unpacked = new Map();
  const drawing = new Map();

  function decoded(base64) {
    const text = atob(base64);
    return new Uint8Array(text.length).map((_, place) => text.charCodeAt(place));
  }

  function figuresOf(chart) {
    if (!unpacked.has(chart)) {
      const bytes = decoded(chart.nextElementSibling.textContent);
      const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
      unpacked.set(chart, new Response(stream).json());
    }
    return unpacked.get(chart);
  }

  // Lines are cut to the day, or another day's spike would set the scale.
  function forOneDay({ data, layout }) {
    const { first, last } = day.selectedOptions[0].dataset;
    layout.xaxis.range = [first, last];
    for (const trace of data.filter((each) => each.y?.bdata)) {
      const points = 86400000 / trace.dx;
      const values = new Float32Array(decoded(trace.y.bdata).buffer);
      const today = values.subarray((day.selectedIndex - 1) * points, day.selectedIndex * points);
      Object.assign(trace, { x0: first, y: [...today, today.at(-1)] });
    }
  }

  function forPhone({ data, layout }) {
    layout.font.size = 10;
    const labels = layout.meta.short_labels;
    const left = labels ? Math.min(112, 12 + 6.3 * Math.max(4, ...labels.map((label) => label.length))) : 58;
    Object.assign(layout.margin, { l: left, r: 14 });
    if (labels) Object.assign(layout.yaxis, { ticktext: labels, tickfont: { size: 9 } });
    // Only a legend that begins left of the plot, and above it, may use the width over the labels too.
    const x = -(left - 2) / (layout.width - left - 14);
    const y = 1 + (layout.xaxis2?.visible ? 22 : 4) / layout.meta.plot_height;
    Object.assign(layout.legend, { xref: "paper", yref: "paper", x, y, xanchor: "left", yanchor: "bottom" });
    for (const axis of [layout.xaxis, layout.xaxis2]) if (axis && !axis.tickvals) axis.nticks = 5;
    for (const trace of data) {
      delete trace.texttemplate;
      if (trace.colorbar) {
        Object.assign(trace.colorbar, { orientation: "h", y: 1, yanchor: "bottom", ypad: 6, thickness: 8, nticks: 4 });
        trace.colorbar.title.side = "right";
      }
      if (layout.meta.rows && trace.hovertext && trace.marker.size) {
        trace.marker.size = trace.marker.symbol === "circle" ? 2 : 0.7 * trace.marker.size;
        trace.marker.line.width = 0;
      }
    }
  }

  async function draw(chart) {
    const choice = document.getElementById(chart.dataset.chooser)?.selectedIndex ?? 0;
    const found = (await figuresOf(chart))[choice];
    const figure = structuredClone(Array.isArray(found) ? found[day.selectedIndex] : found);
    const { layout } = figure;
    if (day?.selectedIndex && !Array.isArray(found) && layout.xaxis.type === "date") forOneDay(figure);
    layout.width = chart.clientWidth;
    if (narrow.matches) forPhone(figure);
    if (touch.matches) layout.dragmode = false; // or a finger on a chart could not scroll the page
    // How many lines the legend takes is known only once it is drawn, so leave room and trim afterwards.
    if (layout.showlegend) layout.height += narrow.matches ? 250 : 80;
    await Plotly.newPlot(chart, figure.data, layout, {
      displaylogo: false,
      displayModeBar: narrow.matches ? false : "hover",
      modeBarButtons: [["toImage"]],
      toImageButtonOptions: { filename: chart.id.slice("chart-".length), scale: 2 },
      doubleClick: "reset",
      showTips: false,
    });
    const lost = Math.round(layout.meta.plot_height - chart.querySelector(".nsewdrag").getBBox().height);
    if (Math.abs(lost) > 12) await Plotly.relayout(chart, { height: layout.height + lost });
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
