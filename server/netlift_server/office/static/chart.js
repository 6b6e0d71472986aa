// Reads a chart's values by pointer and by keyboard. The server has worded each reading; this only chooses one.
// The listeners are on the document, so they also serve a chart that arrives after the page has loaded.
(() => {
  const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity };

  const readingsOf = (plot) => [...plot.querySelectorAll(".reading")];
  const currentOf = (plot) => plot.querySelector(".reading.current");

  function show(plot, reading) {
    if (!reading) return;
    currentOf(plot)?.classList.remove("current");
    reading.classList.add("current");
    const hint = reading.closest("a") ? " (click or press Enter to open)" : "";
    const words = reading.dataset.words + hint;
    const readout = plot.closest(".chart").querySelector(".readout");
    if (readout.textContent !== words) readout.textContent = words; // or a screen reader would say it again
  }

  function nearest(plot, event) {
    const toDrawing = plot.querySelector("svg").getScreenCTM().inverse();
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
    let best, least = Infinity;
    for (const reading of readingsOf(plot)) {
      const across = reading.cx.baseVal.value - pointer.x;
      const down = reading.cy.baseVal.value - pointer.y;
      const distance = "scattered" in plot.dataset ? Math.hypot(across, down) : Math.abs(across);
      if (distance < least) [best, least] = [reading, distance];
    }
    return best;
  }

  function point(event) {
    const plot = event.target.closest?.(".plot");
    if (!plot) return;
    // Over a link, the reading shown is the one that a click would open.
    show(plot, event.target.closest("a")?.querySelector(".reading") ?? nearest(plot, event));
  }

  document.addEventListener("pointermove", point);
  document.addEventListener("pointerdown", point);

  document.addEventListener("focusin", ({ target }) => {
    if (target.matches(".plot")) show(target, currentOf(target) ?? readingsOf(target)[0]);
  });

  document.addEventListener("keydown", (event) => {
    const plot = event.target.closest?.(".plot");
    if (!plot || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in STEPS) {
      const readings = readingsOf(plot);
      const wanted = readings.indexOf(currentOf(plot)) + STEPS[event.key];
      show(plot, readings[Math.min(Math.max(wanted, 0), readings.length - 1)]);
      event.preventDefault();
    } else if (event.key === "Enter") {
      const link = currentOf(plot)?.closest("a");
      if (link) location.assign(link.getAttribute("href"));
      event.preventDefault();
    }
  });
})();
