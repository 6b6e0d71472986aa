// The lines of the table. Cells are plain text, so that thousands of lines stay quick; cursor.js types into them.

import { newId } from "./drafts.js";

const LINES_AT_FIRST = 6;

export class Table {
  constructor(element, blankLine) {
    this.body = element.tBodies[0];
    this.blankLine = blankLine.content.querySelector("tr");
    this.headers = [...element.querySelectorAll("th[data-name]")];
    this.names = this.headers.map((header) => header.dataset.name);
    this.wanted = new Set(this.namesInView());
    this.lines = [...this.body.rows].map((row) => {
      const texts = this.names.map((name, index) => [name, row.cells[index + 1].textContent]);
      const shown = Object.fromEntries(texts.filter(([, text]) => text));
      return { id: row.dataset.id, row, shown, cells: { ...shown }, removed: false, typedIn: false };
    });
    this.byId = new Map(this.lines.map((line) => [line.id, line]));
    do this.addLine();
    while (this.lines.length < LINES_AT_FIRST);
  }

  namesInView() {
    return this.headers.filter((header) => !header.hidden).map((header) => header.dataset.name);
  }

  header(name) {
    return this.headers[this.names.indexOf(name)];
  }

  cell(line, name) {
    return line.row.cells[this.names.indexOf(name) + 1];
  }

  isBlank(line) {
    return !line.shown && Object.keys(line.cells).length === 0;
  }

  // The line at this place, which is added if the table is too short.
  lineAt(index) {
    while (this.lines.length <= index) this.addLine();
    return this.lines[index];
  }

  firstFreeIndex() {
    return this.lines.findLastIndex((line) => !this.isBlank(line)) + 1;
  }

  addLine() {
    const row = this.blankLine.cloneNode(true);
    const line = { id: newId(), row, shown: null, cells: {}, removed: false, typedIn: false };
    row.cells[0].textContent = this.lines.push(line);
    row.className = "blank";
    this.byId.set(line.id, line);
    this.body.append(row);
  }

  dropLine(line) {
    this.lines.splice(this.lines.indexOf(line), 1);
    this.byId.delete(line.id);
    line.row.remove();
    this.lines.forEach((each, index) => (each.row.cells[0].textContent = index + 1));
  }

  write(line, name, text) {
    if (text) line.cells[name] = text;
    else delete line.cells[name];
    line.typedIn = true;
    const cell = this.cell(line, name);
    const input = cell.querySelector("input");
    if (!input) cell.textContent = text;
    else if (input.value !== text) input.value = text;
    cell.classList.toggle("changed", Boolean(line.shown) && text !== (line.shown[name] ?? ""));
    line.row.classList.toggle("blank", this.isBlank(line));
    if (text) this.bringIntoView(name);
    if (line === this.lines.at(-1) && text) this.addLine();
  }

  writeLine(line, cells) {
    for (const name of Object.keys({ ...line.cells, ...cells })) this.write(line, name, cells[name] ?? "");
  }

  // Returns what each changed line held before, and the line under the last.
  paste(rows, start) {
    const before = new Map();
    let index = this.lines.indexOf(start);
    for (const cells of rows) {
      const line = this.lineAt(index);
      if (Object.keys(cells).length > 0) {
        before.set(line, { ...line.cells });
        this.writeLine(line, { ...line.cells, ...cells });
        index += 1;
      } else if (!this.isBlank(line)) {
        index += 1; // a blank row keeps a column in step with the lines that it is pasted beside
      }
    }
    return { before, next: this.lineAt(index) };
  }

  setRemoved(line, removed) {
    Object.assign(line, { removed, typedIn: true });
    line.row.classList.toggle("removed", removed);
    line.row.querySelector("button").textContent = removed ? "Restore" : "Remove";
  }

  setOutcome(line, words) {
    const cell = line.row.querySelector(".outcome");
    if (cell.textContent !== words) cell.textContent = words;
  }

  // A column that has anything in it stays in view, so that nothing is saved unseen.
  bringIntoView(name) {
    this.wanted.add(name);
    this.showColumn(name, true);
  }

  showEveryColumn(every) {
    for (const name of this.names) this.showColumn(name, every || this.wanted.has(name));
  }

  showColumn(name, show) {
    if (this.header(name).hidden === !show) return;
    this.header(name).hidden = !show;
    for (const line of [...this.lines, { row: this.blankLine }]) this.cell(line, name).hidden = !show;
  }

  // The lines that were typed in, as the server and the kept draft have them.
  typedLines() {
    const typed = this.lines.filter((line) => line.typedIn);
    return typed.map(({ id, shown, cells, removed }) => ({ id, shown, cells: { ...cells }, removed }));
  }

  restore(typedLines) {
    let free = this.firstFreeIndex();
    for (const { id, shown, cells, removed } of typedLines) {
      const line = this.byId.get(id) ?? this.lineAt(free++);
      this.byId.delete(line.id);
      this.byId.set(id, Object.assign(line, { id, shown }));
      this.writeLine(line, cells);
      this.setRemoved(line, removed);
    }
    this.lineAt(this.firstFreeIndex());
  }
}
