// Fetching one of the office's pages without leaving this one.

// Returns the page as a document. When that fails, it says why in #trouble and returns null.
export async function fetchPage(address, options) {
  const trouble = document.querySelector("#trouble");
  trouble.hidden = true;
  try {
    const response = await fetch(address, options);
    if (!new URL(response.url).pathname.endsWith("/sign-in")) {
      return new DOMParser().parseFromString(await response.text(), "text/html");
    }
    const link = Object.assign(document.createElement("a"), { href: response.url, target: "_blank" });
    link.textContent = "Sign in again in a new tab";
    trouble.replaceChildren("Your sign-in has lapsed. ", link, ", then come back and try again. Nothing here is lost.");
  } catch {
    trouble.textContent = "The server cannot be reached. Nothing here is lost, so try again shortly.";
  }
  trouble.hidden = false;
  trouble.scrollIntoView({ block: "nearest" });
  return null;
}

// Whether the form can be posted now. Signing in again outdates a form's token, so it is given the present one.
export async function readyToPost(form) {
  const page = await fetchPage(location.href);
  const token = page?.querySelector("[name=csrf_token]");
  if (token) form.elements.csrf_token.value = token.value;
  return Boolean(page);
}
