// Keeps a survey's page current: asks for its revision, and swaps in the new content when that has changed.
const POLL_MS = 4000;
const STALE_MS = 60000; // "last heard" ages even when nothing arrives
let drawn = Date.now();

async function follow() {
  const marker = document.getElementById("following");
  try {
    if (!document.hidden) {
      const { revision } = await (await fetch(marker.dataset.poll)).json();
      if (revision !== marker.dataset.revision) {
        await redraw("main");
      } else if (Date.now() - drawn > STALE_MS) {
        await redraw("#following");
      }
    }
  } catch {
    marker.textContent = "The server cannot be reached, or you are signed out, so these figures may be old.";
    drawn = 0;
  }
  setTimeout(follow, POLL_MS);
}

async function redraw(selector) {
  const fresh = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
  const marker = fresh.getElementById("following");
  if (!marker) throw new Error("not a survey's page");
  const sameData = marker.dataset.revision === document.getElementById("following").dataset.revision;
  const part = sameData ? selector : "main";
  const place = keyboardPlace();
  document.querySelector(part).replaceWith(fresh.querySelector(part));
  if (place.name && document.activeElement === document.body) returnTo(place);
  drawn = Date.now();
}

// A link is known again by its address, and a chart or a table by its label.
const nameOf = (element) => element.getAttribute("href") ?? element.getAttribute("aria-label");
const allNamed = (name) => [...document.querySelectorAll("main :is(a, [tabindex])")].filter((each) => nameOf(each) === name);

function keyboardPlace() {
  const focused = document.activeElement;
  const name = nameOf(focused);
  const reading = [...focused.querySelectorAll(".reading")].indexOf(focused.querySelector(".reading.current"));
  return { name, index: allNamed(name).indexOf(focused), reading };
}

function returnTo({ name, index, reading }) {
  const element = allNamed(name)[index];
  element?.querySelectorAll(".reading")[reading]?.classList.add("current");
  element?.focus({ preventScroll: true });
}

setTimeout(follow, POLL_MS);
