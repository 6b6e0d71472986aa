// The table of fish: filtering, sorting, paging and the preview, without leaving the page.
// The server does all the work. Without this script, each of these is an ordinary page load.

import { fetchPage, readyToPost } from "./fetch_page.js";
import { clearSelection, selectedIds, showSelection, watchSelection } from "./fish_selection.js";

const filters = document.querySelector("#filters");
const change = document.querySelector("#change");
const dialog = document.querySelector("#preview-dialog");
let awaited = null; // the address that was asked for last, until it arrives

async function show(address, { isNewFilter = false } = {}) {
  if (address === awaited) return; // Enter in a filter both changes it and submits it
  awaited = address;
  const table = document.querySelector(".scroll.fish");
  table.setAttribute("aria-busy", "true");
  const page = await fetchPage(address);
  if (address !== awaited) return; // a later request has overtaken this one
  awaited = null;
  table.removeAttribute("aria-busy");
  if (!page) return;
  // An error page has no titles, and a boat's sync can bring a new column.
  if (page.querySelector("#titles")?.cells.length !== document.querySelector("#titles").cells.length) {
    location.assign(address);
    return;
  }
  const focused = document.activeElement.id;
  for (const part of document.querySelectorAll("[data-part]")) part.replaceWith(page.getElementById(part.id));
  if (focused) document.getElementById(focused)?.focus();
  table.scrollTop = 0;
  history.replaceState(null, "", address);
  if (isNewFilter) clearSelection(); // so that no fish out of sight is changed
  showSelection();
}

function applyFilters() {
  const filledIn = [...new FormData(filters)].filter(([, text]) => text.trim());
  show(`${location.pathname}?${new URLSearchParams(filledIn)}`, { isNewFilter: true });
}

function showInputsOfAction() {
  for (const inputs of change.querySelectorAll("[data-action]")) {
    inputs.hidden = inputs.dataset.action !== document.querySelector("#action").value;
  }
}

async function preview() {
  if (!(await readyToPost(change))) return;
  const body = new URLSearchParams(new FormData(change));
  body.delete("entry");
  for (const id of selectedIds()) body.append("entry", id);
  const page = await fetchPage(change.getAttribute("action"), { method: "POST", body });
  if (!page) return;
  dialog.replaceChildren(page.querySelector("#preview") ?? page.querySelector("main"));
  dialog.showModal();
}

if (change) {
  watchSelection(change);
  showInputsOfAction();
  filters.addEventListener("submit", (event) => {
    event.preventDefault();
    applyFilters();
  });
  change.addEventListener("change", (event) => {
    if (event.target.form === filters) applyFilters();
    if (event.target.id === "action") showInputsOfAction();
  });
  change.addEventListener("submit", async (event) => {
    event.preventDefault();
    const button = change.querySelector("button.primary");
    if (button.textContent !== "Preview") return; // one is on its way
    button.textContent = "Working…";
    await preview();
    button.textContent = "Preview";
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey) return;
    if (link.matches("[data-in-place]")) {
      event.preventDefault();
      show(link.href);
    } else if (link.matches("[data-closes]")) {
      event.preventDefault();
      dialog.close();
    }
  });
}
