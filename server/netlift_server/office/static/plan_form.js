// Shows the settings that depend on a choice as soon as it is made. The server says which those are.
// What was typed is not lost to a lapsed sign-in, or to a stray click on a link.

import { readyToPost } from "./fetch_page.js";

const form = document.getElementById("plan");
const status = document.getElementById("plan-status");
const settings = form.querySelectorAll("[data-setting]");
let latestRequest = 0;

async function askServer() {
  const response = await fetch(form.dataset.asks, { method: "POST", body: new URLSearchParams(new FormData(form)) });
  return (await response.json()).asked;
}

form.addEventListener("change", async (event) => {
  if (!event.target.matches("select, [type=checkbox]")) return;
  const request = ++latestRequest;
  const asked = await askServer().catch(() => null);
  if (request !== latestRequest) return; // a later choice has been made since
  status.textContent = asked ? "" : "The server did not answer, or you are signed out. Every setting is shown.";
  for (const setting of settings) {
    const isWanted = !asked || asked.includes(setting.dataset.setting);
    setting.hidden = !isWanted && !setting.contains(document.activeElement);
  }
});

// A form that the server sent back holds changes that are not saved.
let isUnsaved = "refused" in form.dataset;

form.addEventListener("input", () => {
  isUnsaved = true;
});

document.getElementById("cancel").addEventListener("click", () => {
  isUnsaved = false;
});

window.addEventListener("beforeunload", (event) => {
  if (isUnsaved) event.preventDefault();
});

// A double click would post twice, and the second answer would be "Nothing was changed".
let isSaving = false;

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isSaving) return;
  isSaving = true;
  if (await readyToPost(form)) {
    isUnsaved = false;
    form.submit();
  } else {
    isSaving = false;
  }
});

// Back can bring this page back as it was left.
window.addEventListener("pageshow", () => {
  isSaving = false;
});
