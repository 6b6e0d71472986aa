// The one input that moves from cell to cell, with a spreadsheet's keys.

export class Cursor {
  // `on` has the functions typed(), moved() and escaped().
  constructor(table, on) {
    Object.assign(this, { table, on });
    this.input = Object.assign(document.createElement("input"), { autocomplete: "off", spellcheck: false });
    this.input.setAttribute("aria-describedby", "hint");
    this.input.addEventListener("input", () => {
      table.write(this.line, this.name, this.input.value);
      on.typed();
    });
    this.input.addEventListener("keydown", (event) => this.press(event) && event.preventDefault());
    table.body.addEventListener("click", (event) => this.click(event.target));
    this.put(table.lineAt(table.firstFreeIndex()), "species");
  }

  isIn(line, name) {
    return document.activeElement === this.input && line === this.line && name === this.name;
  }

  put(line, name) {
    const { table, input } = this;
    if (this.line) {
      input.blur();
      table.cell(this.line, this.name).textContent = this.line.cells[this.name] ?? "";
    }
    Object.assign(this, { line, name, startOfRun: name });
    input.value = line.cells[name] ?? "";
    input.setAttribute("aria-label", `${table.header(name).textContent}, line ${line.row.cells[0].textContent}`);
    table.cell(line, name).replaceChildren(input);
  }

  go(line, name) {
    this.put(line, name);
    this.input.focus();
    this.input.select();
    this.input.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.on.moved();
  }

  click(target) {
    const line = this.table.lines.find((each) => each.row.contains(target));
    const name = this.table.names[target.cellIndex - 1];
    if (target.matches("button")) this.toggleRemoved(line);
    else if (name) this.go(line, name);
  }

  toggleRemoved(line) {
    if (this.table.isBlank(line)) return;
    this.table.setRemoved(line, !line.removed);
    this.on.typed();
  }

  // Returns whether the key was used.
  press(event) {
    const { table, input, line, name, startOfRun } = this;
    const { key, shiftKey } = event;
    if (event.isComposing || event.altKey) return false;
    if (event.ctrlKey || event.metaKey) {
      if (key === "Delete") this.toggleRemoved(line);
      return key === "Delete";
    }
    const names = table.namesInView();
    const [index, place] = [table.lines.indexOf(line), names.indexOf(name)];
    const [above, below] = [table.lines[index - 1], table.lines[index + 1]];
    const [left, right] = [names[place - 1], names[place + 1]];
    const selectsAll = input.selectionEnd - input.selectionStart === input.value.length;
    if (key === "Tab") {
      const beside = shiftKey ? left : right;
      if (beside) {
        this.go(line, beside);
        this.startOfRun = names.indexOf(startOfRun) < names.indexOf(beside) ? startOfRun : beside;
      } else if (shiftKey && above) this.go(above, names.at(-1));
      else if (!shiftKey && below && !table.isBlank(line)) this.go(below, names[0]);
      else return false;
    } else if (key === "Enter" && !shiftKey) this.go(below ?? line, startOfRun); // under where the tabbing began
    else if (key === "ArrowDown") this.go(below ?? line, name);
    else if (key === "ArrowUp" || key === "Enter") this.go(above ?? line, name);
    else if (key === "ArrowLeft" && !shiftKey && left && input.selectionEnd === 0) this.go(line, left);
    else if (key === "ArrowRight" && !shiftKey && right && (selectsAll || input.selectionStart === input.value.length)) {
      this.go(line, right);
    } else if (key === "Escape") this.on.escaped();
    else return false;
    return true;
  }
}
