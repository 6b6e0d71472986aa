// Asking the server, and putting into words each way in which that can fail.

const PATIENCE_MS = 60000;

// Returns { reply }, or { failure } with a `wayOn` of "signIn" or "reload" where one of those will help.
export async function post(address, content, csrfToken) {
  try {
    const response = await fetch(address, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken },
      body: JSON.stringify(content),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (response.redirected) return { failure: "Your sign-in has lapsed.", wayOn: "signIn" };
    if (response.ok) return { reply: await response.json() };
    if (response.headers.get("Content-Type")?.includes("json")) return { failure: (await response.json()).error };
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const reason = page.querySelector(".card [role=alert]")?.textContent;
    return { failure: reason ?? `The server answered ${response.status}.`, wayOn: "reload" };
  } catch {
    return { failure: "The server did not answer. Try again when it is back: nothing will count twice." };
  }
}

// The token that the page would have if it were opened now. Null if someone else is signed in, or nobody.
export async function freshToken(pageAddress, account) {
  try {
    const response = await fetch(pageAddress, { signal: AbortSignal.timeout(PATIENCE_MS) });
    const form = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("entry");
    return form?.dataset.account === account ? form.elements.csrf_token.value : null;
  } catch {
    return null;
  }
}
