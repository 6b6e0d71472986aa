// Typing and pasting ages down the list of envelopes. The server checks them when they are saved.
// Until then they are also kept in this browser, so that a closed tab or a lapsed sign-in loses none.

import { Drafts } from "./entry/drafts.js";
import { readyToPost } from "./fetch_page.js";

const form = document.querySelector("#ages");
const saveButton = form.querySelector("button.primary");
const trouble = document.querySelector("#trouble");
const boxes = [...form.querySelectorAll("[data-envelope]")];
const drafts = new Drafts(form.dataset.account, location.pathname); // one for each box, by its name

// The hidden input with the age that a box opened with. By it the server sees a colleague's edit.
const shownIn = (box) => box.previousElementSibling;
const isUnsaved = (box) => box.value.trim() !== shownIn(box).value;
// What was typed as 03 comes back as 3.
const isSameAge = (one, other) => one === other || (one !== "" && other !== "" && Number(one) === Number(other));
const isAgeHeading = (cell) => /^ages?( ?\(.*\))?$/i.test(cell);

function keep(changedBoxes) {
  for (const box of changedBoxes) {
    box.classList.toggle("unsaved", isUnsaved(box));
    const draft = isUnsaved(box) ? { text: box.value, shown: shownIn(box).value } : null;
    if (!drafts.keep(box.name, draft)) complain("This browser cannot keep a copy of what you type, so save often.");
  }
  const here = boxes.filter(isUnsaved).length;
  const elsewhere = [...drafts.all().keys()].filter((name) => !form.elements[name]).length;
  const words = [];
  if (here) words.push(`${here} not saved yet.`);
  if (elsewhere && "hasOtherPages" in form.dataset) words.push(`${elsewhere} not saved on other pages.`);
  document.querySelector("#unsaved").textContent = words.join(" ");
}

function restoreDrafts() {
  for (const [name, draft] of drafts.all()) {
    const box = form.elements[name];
    if (box && !isSameAge(draft.text.trim(), shownIn(box).value)) {
      box.value = draft.text;
      shownIn(box).value = draft.shown;
    }
  }
}

function complain(words) {
  trouble.textContent = words;
  trouble.hidden = false;
}

function goTo(box) {
  box.focus();
  box.select();
}

function pasteDown(start, ages) {
  // An unknown heading would put every age on the wrong envelope, and so would leaving out a first age of "NA".
  if (/^\D/.test(ages[0])) {
    complain(`Nothing was pasted: the first line, "${ages[0]}", is not an age. Copy from the first age down.`);
    return;
  }
  const below = boxes.slice(boxes.indexOf(start));
  if (ages.length > below.length) {
    complain(`Nothing was pasted: there are ${ages.length} ages, and ${below.length} envelopes from here down.`);
    return;
  }
  ages.forEach((age, index) => {
    below[index].value = age;
  });
  goTo(below[Math.min(ages.length, below.length - 1)]);
}

function pasteByEnvelope(lines) {
  const plain = (envelope) => envelope.toLowerCase().replaceAll(" ", "");
  const notPlaced = [];
  for (const [envelope, age = ""] of lines.filter(([envelope]) => envelope)) {
    const holders = boxes.filter((box) => plain(box.dataset.envelope) === plain(envelope));
    const isRepeated = lines.filter(([other]) => plain(other) === plain(envelope)).length > 1;
    if (holders.length !== 1 || isRepeated) notPlaced.push(envelope);
    else if (age) holders[0].value = age;
  }
  if (notPlaced.length) {
    complain(`Not pasted, since not on this page, or here or in the paste twice: ${notPlaced.join(", ")}.`);
  }
}

form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  if (!boxes.includes(event.target) || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  trouble.hidden = true;
  const lines = text.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const width = Math.max(...lines.map((cells) => cells.length));
  if (isAgeHeading(lines[0].at(-1))) lines.shift();
  if (!lines.length) return;
  if (width === 1) pasteDown(event.target, lines.flat());
  else if (width === 2) pasteByEnvelope(lines);
  else complain("Nothing was pasted. Copy one column of ages, or two columns: envelope and age.");
  keep(boxes);
});

form.addEventListener("input", (event) => keep([event.target]));

form.addEventListener("keydown", (event) => {
  const index = boxes.indexOf(event.target);
  if (index < 0 || !["Enter", "ArrowDown", "ArrowUp"].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  else if (event.key === "ArrowUp" || event.shiftKey) goTo(boxes[Math.max(index - 1, 0)]);
  else if (index + 1 < boxes.length) goTo(boxes[index + 1]);
  else saveButton.focus();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await readyToPost(form)) form.submit();
});

// A page that the server sent back with faults already holds what was typed.
if (!("refused" in form.dataset)) restoreDrafts();
keep(boxes);
const first = form.querySelector("[aria-invalid]") ?? boxes.find((box) => !box.value);
if (first && !location.search.includes("batch=")) goTo(first);
