// The page for a lift's fish. It keeps what is typed, and asks the server what it means: no rule about fish is here.

import { Cursor } from "./cursor.js";
import { Drafts, newId } from "./drafts.js";
import { Heading } from "./heading.js";
import { ProblemList, button, link, notice } from "./notices.js";
import { freshToken, post } from "./server.js";
import { Table } from "./table.js";

const PAUSE_MS = 600; // without a key, after which the cell being typed is checked too
const BETWEEN_CELLS_MS = 120;

const find = (id) => document.getElementById(id);
const form = find("entry");
const { address, lift, account, signIn } = form.dataset;
const query = new URLSearchParams(location.search);
query.set("lift", lift);
const here = `${address}?${query}`; // with the lift's id, so that a reload or a new sign-in finds the draft
const drafts = new Drafts(account, address);
const table = new Table(find("fish"), find("blank-line"));
const heading = find("heading") && new Heading(find("heading"), typed);
const cursor = new Cursor(table, { typed, moved, escaped: () => find("save").focus() });
const problems = new ProblemList(find("problems"), { elementOf, placeOf, goTo, answer });
const pastes = []; // each one's text and the lines that it filled, to notice the same cells pasted twice

let draftId = newId();
let accepted = [];
let version = 0; // rises with each change, so that an answer about an older draft is ignored
let timer;
let isKept = true;
let isBusy = false; // saving or pasting
let isChecking = false;
let wantsToSave = false; // a save was stopped by questions, and goes on once they are answered

function draft() {
  return { id: draftId, lift, heading: heading && heading.texts(), lines: table.typedLines(), accepted };
}

function hasTyping() {
  return Boolean(heading?.isTypedIn()) || table.lines.some((line) => line.typedIn && !table.isBlank(line));
}

function keep() {
  const texts = heading?.texts();
  const name = form.dataset.name || `New lift, ${texts.day}, station ${texts.station || "not given"}`;
  isKept = drafts.keep(lift, hasTyping() ? { ...draft(), name } : null);
  if (location.search !== `?${query}`) history.replaceState(null, "", here);
}

function changed(delay) {
  version += 1;
  keep();
  checkAfter(delay);
}

function typed() {
  wantsToSave = false;
  find("undo-paste")?.remove(); // it would undo this typing too
  changed(PAUSE_MS);
}

function moved() {
  find("hint").textContent = table.header(cursor.name).dataset.hint;
  if (hasTyping()) checkAfter(BETWEEN_CELLS_MS);
}

function say(tone, words, ...actions) {
  find("message").replaceChildren(notice("p", tone, words, ...actions));
}

// Signing in again in another tab outdates this page's token, so a refused request is tried once with a new one.
async function send(to, content) {
  const token = form.elements.csrf_token;
  const result = await post(to, content, token.value);
  const fresh = result.wayOn === "reload" && (await freshToken(here, account));
  if (!fresh) return result;
  token.value = fresh;
  return post(to, content, fresh);
}

// The server's answer, or null after saying why there is none.
async function ask(question, content) {
  const { reply, failure, wayOn } = await send(`${address}/${question}`, content);
  if (reply) {
    find("message").querySelector(".failure")?.remove();
    return reply;
  }
  const links = {
    signIn: [link("Sign in again", `${signIn}?next=${encodeURIComponent(here)}`)],
    reload: [link("Reload", here)],
  };
  const safety = isKept ? "What you typed is kept." : "Keep this page open.";
  if (question === "paste") say("bad", `Nothing was pasted. ${failure}`, ...(links[wayOn] ?? []));
  else say("bad failure", `${failure} ${safety}`, ...(links[wayOn] ?? []));
  return null;
}

function checkAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(check, delay);
}

async function check() {
  if (isBusy) return;
  if (isChecking) {
    checkAfter(BETWEEN_CELLS_MS); // one at a time, so that a slow server is not sent a queue of them
    return;
  }
  const asked = version;
  isChecking = true;
  const report = await ask("check", draft());
  isChecking = false;
  if (!report || asked !== version || isBusy) return;
  // What is only missing so far is no fault until the cursor has left its line, or a save is tried.
  show(report, wantsToSave ? report.problems : report.problems.filter((problem) => !isStillToCome(problem)));
}

function isStillToCome({ line, column, choices }) {
  if (line) return table.byId.get(line) === cursor.line && Boolean(column) && !cursor.line.cells[column];
  if (column) return heading?.inputs.get(column)?.value === "" && table.firstFreeIndex() === 0;
  return choices[0]?.accept === "empty";
}

function show(report, found) {
  heading?.fill(report.heading, report.effort_label);
  for (const [id, { cells, outcome, split_off }] of Object.entries(report.lines)) {
    const line = table.byId.get(id);
    for (const [name, text] of Object.entries(cells)) {
      // A blank species is left blank while its line is typed, so that the line can still be emptied.
      const mustWait = cursor.isIn(line, name) || (line === cursor.line && !line.cells[name]);
      if (!mustWait && text !== (line.cells[name] ?? "")) table.write(line, name, text);
    }
    table.setOutcome(line, outcome);
    // After a save whose answer was lost, these entries are in the table twice: as saved, and within this line.
    for (const twin of split_off.map((each) => table.byId.get(each))) if (twin && !twin.typedIn) table.dropLine(twin);
  }
  find("totals").textContent = report.totals;
  problems.show(found);
  if (hasTyping()) keep();
}

// Nothing can be typed meanwhile, since it would be lost when the next page opens or the pasted cells arrive.
async function askAndWait(question, content) {
  clearTimeout(timer);
  version += 1;
  isBusy = true;
  form.setAttribute("aria-busy", "true");
  const reply = await ask(question, content);
  isBusy = Boolean(reply?.next);
  form.setAttribute("aria-busy", isBusy);
  return reply;
}

async function save() {
  if (isBusy) return;
  wantsToSave = true;
  keep();
  const report = await askAndWait("save", draft());
  if (report?.next) {
    leaveFor(report.next);
  } else if (report) {
    show(report, report.problems);
    problems.focusFirst();
  }
}

function leaveFor(next) {
  clearTimeout(timer);
  version += 1;
  drafts.keep(lift, null);
  isKept = isBusy = true;
  location.assign(next);
}

function elementOf({ line, column }) {
  if (!line) return heading?.inputs.get(column);
  return table.byId.has(line) && table.cell(table.byId.get(line), table.names.includes(column) ? column : "species");
}

function placeOf({ line }) {
  return line ? `Line ${table.byId.get(line).row.cells[0].textContent}` : "";
}

function goTo(problem) {
  const element = elementOf(problem);
  if (problem.line) {
    const name = table.names[element.cellIndex - 1];
    table.bringIntoView(name);
    cursor.go(table.byId.get(problem.line), name);
  } else if (element) {
    element.closest("details")?.setAttribute("open", "");
    element.focus();
    element.select?.();
  }
}

function answer(group, choice) {
  if (isBusy) return;
  if (choice.accept) accepted.push(choice.accept);
  for (const problem of group) {
    const line = table.byId.get(problem.line);
    if (choice.drop_line) {
      table.writeLine(line, line.shown ?? {});
      table.setRemoved(line, false);
      table.setOutcome(line, line.shown ? "Left as it was saved meanwhile" : "Left out");
      line.typedIn = false;
    } else if (choice.text !== null) {
      if (line) table.write(line, problem.column, choice.text);
      else heading.write(problem.column, choice.text);
    }
  }
  cursor.input.focus();
  changed(0);
  if (wantsToSave) save();
}

async function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\r\n]/.test(text.replace(/\r?\n$/, ""))) return; // one cell is pasted as usual
  event.preventDefault();
  if (isBusy) return;
  const names = table.namesInView();
  const start = cursor.line;
  const pasted = await askAndWait("paste", { text, columns: names.slice(names.indexOf(cursor.name)) });
  if (!pasted) return;
  const headingBefore = heading?.texts();
  const { before, next } = table.paste(pasted.lines, pasted.are_new ? table.lineAt(table.firstFreeIndex()) : start);
  const isElsewhere = (line) => !before.has(line) && !table.isBlank(line) && !line.removed;
  if (pastes.some((earlier) => earlier.text === text && earlier.lines.some(isElsewhere))) {
    pasted.notes.unshift("The same cells were pasted here before. Undo, unless they are other fish.");
  }
  pastes.push({ text, lines: [...before.keys()] });
  for (const [name, value] of Object.entries(pasted.heading)) {
    heading?.write(name, value);
    pasted.notes.push(heading ? `The lift's ${name} is now ${value}.` : `Not read: ${name} ${value}.`);
  }
  typed();
  const undo = button("Undo the paste", () => {
    for (const [line, cells] of before) table.writeLine(line, cells);
    for (const name of Object.keys(pasted.heading)) heading?.write(name, headingBefore[name]);
    find("message").replaceChildren();
    typed();
    cursor.go(start, cursor.name);
  });
  undo.id = "undo-paste";
  const sentences = [`Pasted ${before.size} ${before.size === 1 ? "line" : "lines"}.`, ...pasted.notes];
  if (pasted.assumed_columns.length > 1) {
    const titles = pasted.assumed_columns.map((name) => table.header(name).textContent).join(", ");
    sentences.push(`They went under ${titles}. For other columns, undo and copy the header row too.`);
  }
  say(sentences.length > 1 ? "" : "good", sentences.join(" "), undo);
  cursor.go(next, pasted.are_new ? "species" : cursor.name);
}

function pressInForm(event) {
  if (event.key !== "Enter") return;
  if (event.ctrlKey || event.metaKey) {
    event.preventDefault();
    save();
  } else if (event.repeat && event.target.matches("button")) {
    event.preventDefault(); // a held key must not answer one question after another
  } else if (event.target.matches("#heading input")) {
    event.preventDefault();
    if (event.target.name === "day") heading.inputs.get("station").focus();
    else cursor.go(cursor.line, cursor.name);
  }
}

function discard() {
  if (hasTyping() && !confirm("Discard what is typed here and not saved?")) return;
  leaveFor(heading ? `${address}?day=${encodeURIComponent(heading.inputs.get("day").value)}` : here);
}

function openDrafts() {
  drafts.listIn(find("other-drafts"), lift);
  const kept = drafts.all().get(lift);
  if (!kept) return;
  ({ id: draftId, accepted } = kept);
  table.restore(kept.lines);
  for (const [name, text] of Object.entries(kept.heading ?? {})) heading?.write(name, text);
  cursor.put(table.lineAt(table.firstFreeIndex()), "species");
  find("restored").hidden = false;
}

form.addEventListener("keydown", pressInForm);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("beforeinput", (event) => isBusy && event.preventDefault());
find("heading")?.addEventListener("focusout", () => hasTyping() && checkAfter(BETWEEN_CELLS_MS));
cursor.input.addEventListener("paste", paste);
find("save").addEventListener("click", save);
find("discard").addEventListener("click", discard);
find("more-columns").addEventListener("change", (event) => {
  table.showEveryColumn(event.target.checked);
  if (table.header(cursor.name).hidden) cursor.put(cursor.line, "species");
});
addEventListener("beforeunload", (event) => !isKept && hasTyping() && event.preventDefault());
addEventListener("pageshow", (event) => event.persisted && location.reload()); // Back must show the lift as saved

openDrafts();
if (heading && !hasTyping()) goTo({ column: query.has("day") ? "station" : "day" });
else cursor.go(cursor.line, cursor.name);
if (hasTyping() || !heading) checkAfter(0);
