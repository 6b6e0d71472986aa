// Has the browser ask before the Report page is left with text that is not saved.
const form = document.querySelector("form.report");
let isUnsaved = Boolean(form?.querySelector("[role=alert]:not([hidden])")); // the last save was refused

form?.addEventListener("input", (event) => {
  if (form.elements[`shown_${event.target.name}`]) isUnsaved = true;
});

// On the window, so that it runs after kept_form.js, which holds a post back until the sign-in is known to hold.
addEventListener("submit", (event) => {
  if (event.target === form && !event.defaultPrevented) isUnsaved = false;
});

addEventListener("beforeunload", (event) => {
  if (isUnsaved) event.preventDefault();
});
