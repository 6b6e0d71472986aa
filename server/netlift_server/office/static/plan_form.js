// Shows the settings that depend on a choice as soon as it is made. The server says which those are.
"use strict";

{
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
}
