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
  const focused = document.activeElement.getAttribute("href");
  document.querySelector(part).replaceWith(fresh.querySelector(part));
  if (focused && document.activeElement === document.body) {
    [...document.links].find((link) => link.getAttribute("href") === focused)?.focus({ preventScroll: true });
  }
  drawn = Date.now();
}

setTimeout(follow, POLL_MS);
