// A click on the map fills in the form's latitude and longitude, and a pin shows the position that the form holds.
// Nothing is saved until the form is sent, and the server judges the position.
(() => {
  const form = document.getElementById("placing");
  if (!form) return;
  const { target, latitude, longitude } = form.elements;
  const grounds = [...document.querySelectorAll(".lake-map .ground")];

  // These two keep a lake that lies across the 180th meridian in one piece.
  const withinHalfATurn = (degrees) => ((degrees + 540) % 360) - 180;
  const degreesEast = (from, to) => withinHalfATurn(to - from);

  // Degrees run evenly across the map, so its edges give every position on it.
  function extentOf(ground) {
    const { west, east, north, south } = ground.dataset;
    return {
      west: Number(west),
      north: Number(north),
      eastAPixel: degreesEast(Number(west), Number(east)) / ground.width.baseVal.value,
      southAPixel: (north - south) / ground.height.baseVal.value,
    };
  }

  function showPin() {
    for (const ground of grounds) {
      const svg = ground.ownerSVGElement;
      svg.querySelector(".pin")?.remove();
      const extent = extentOf(ground);
      const x = degreesEast(extent.west, parseFloat(longitude.value)) / extent.eastAPixel;
      const y = (extent.north - parseFloat(latitude.value)) / extent.southAPixel;
      const isOnMap = x >= 0 && x <= ground.width.baseVal.value && y >= 0 && y <= ground.height.baseVal.value;
      if (!isOnMap) continue;
      const pin = document.createElementNS(svg.namespaceURI, "path");
      pin.setAttribute("class", "pin");
      pin.setAttribute("d", `M${x},${y}l-7,-14a8,8 0 1 1 14,0z`);
      svg.append(pin);
    }
  }

  function takeClick(ground, event) {
    const toDrawing = ground.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
    if (y > ground.height.baseVal.value) return; // on the scale bar
    const extent = extentOf(ground);
    latitude.value = (extent.north - y * extent.southAPixel).toFixed(5);
    longitude.value = withinHalfATurn(extent.west + x * extent.eastAPixel).toFixed(5);
    showPin();
    // So that Enter saves, and a phone scrolls to the button.
    form.querySelector("button").focus();
  }

  function showTarget() {
    document.getElementById("new-code").hidden = target.value !== "new";
  }

  // A position that was clicked or typed stays when its station is chosen afterwards.
  let isPositionGiven = latitude.value !== "" || longitude.value !== "";

  target.addEventListener("change", () => {
    showTarget();
    if (isPositionGiven) return;
    const saved = form.elements[`shown:${target.value}`]?.value || ",";
    [latitude.value, longitude.value] = saved.split(",");
    showPin();
  });

  for (const input of [latitude, longitude]) {
    input.addEventListener("input", () => {
      isPositionGiven = true;
      showPin();
    });
  }

  for (const ground of grounds) {
    ground.ownerSVGElement.classList.add("placing");
    ground.ownerSVGElement.addEventListener("click", (event) => {
      isPositionGiven = true;
      takeClick(ground, event);
    });
  }

  showTarget();
  showPin();
})();
