// The fields of a new lift. The gear and effort are filled in by the server, until someone types their own.

const WORKED_OUT = ["gear", "effort"];

export class Heading {
  constructor(element, onTyped) {
    this.inputs = new Map([...element.querySelectorAll("[name]")].map((input) => [input.name, input]));
    this.workedOut = new Set(WORKED_OUT);
    this.atFirst = JSON.stringify(this.texts());
    element.addEventListener("input", (event) => {
      this.noteTyping(event.target);
      onTyped();
    });
  }

  noteTyping(input) {
    if (input.value) this.workedOut.delete(input.name);
    else if (WORKED_OUT.includes(input.name)) this.workedOut.add(input.name);
  }

  isTypedIn() {
    return JSON.stringify(this.texts()) !== this.atFirst;
  }

  texts() {
    const texts = {};
    for (const [name, input] of this.inputs) {
      const isBlank = this.workedOut.has(name) || (input.type === "checkbox" && !input.checked);
      texts[name] = isBlank ? "" : input.value;
    }
    return texts;
  }

  write(name, text) {
    const input = this.inputs.get(name);
    if (!input) return;
    if (input.type === "checkbox") input.checked = Boolean(text);
    else input.value = text;
    this.noteTyping(input);
  }

  // Shows what the server read or worked out, but never under someone's fingers.
  fill(filled, effortLabel) {
    for (const name of new Set([...this.workedOut, ...Object.keys(filled)])) {
      const input = this.inputs.get(name);
      if (input !== document.activeElement) input.value = filled[name] ?? "";
      else if (this.workedOut.has(name)) input.placeholder = filled[name] ?? "";
    }
    this.inputs.get("effort").labels[0].textContent = effortLabel;
  }
}
