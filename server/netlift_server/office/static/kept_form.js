// Posts each form marked data-kept only once the sign-in is known to hold, so that a lapsed one loses no typing.
import { readyToPost } from "./fetch_page.js";

for (const form of document.querySelectorAll("form[data-kept]")) {
  let state = "typing"; // then "checking", then "posting"

  form.addEventListener("submit", async (event) => {
    if (state === "posting") return;
    event.preventDefault();
    if (state === "checking") return; // a double click
    state = "checking";
    const isReady = await readyToPost(form);
    state = "posting";
    if (isReady) form.requestSubmit(event.submitter); // the button may carry an answer
    state = "typing";
  });
}
