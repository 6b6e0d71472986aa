// The faults, questions and messages under the table.

const MOST_LISTED = 20;

export function button(label, action) {
  return Object.assign(document.createElement("button"), { type: "button", textContent: label, onclick: action });
}

export function link(label, href) {
  return Object.assign(document.createElement("a"), { textContent: label, href });
}

export function notice(tag, tone, words, ...actions) {
  const element = Object.assign(document.createElement(tag), { className: `notice ${tone}` });
  element.append(Object.assign(document.createElement("span"), { textContent: words }), ...actions);
  return element;
}

export class ProblemList {
  // `page` has the functions elementOf(problem), placeOf(problem), goTo(problem) and answer(problems, choice).
  constructor(list, page) {
    Object.assign(this, { list, page, marked: [], listed: "" });
  }

  show(problems) {
    for (const [element, mark] of this.marked) element.classList.remove(mark);
    this.marked = problems.map((each) => [this.page.elementOf(each), `has-${each.kind}`]).filter(([found]) => found);
    for (const [element, mark] of this.marked) element.classList.add(mark);

    // Redrawing an unchanged list would take the focus from its buttons.
    if (this.listed === JSON.stringify(problems)) return;
    this.listed = JSON.stringify(problems);
    const groups = new Map(); // the same words on several lines are one item, with one answer
    for (const kind of ["fault", "question", "remark"]) {
      for (const problem of problems.filter((each) => each.kind === kind)) {
        const key = JSON.stringify([problem.words, problem.column, problem.choices]);
        if (!groups.has(key)) groups.set(key, []);
        groups.get(key).push(problem);
      }
    }
    this.groups = [...groups.values()];
    this.list.replaceChildren(...this.groups.slice(0, MOST_LISTED).map((group) => this.item(group)));
    if (groups.size > MOST_LISTED) this.list.append(notice("li", "", `And ${groups.size - MOST_LISTED} more.`));
  }

  item(group) {
    const [first] = group;
    const others = group.length > 1 ? ` and ${group.length - 1} more` : "";
    const place = this.page.placeOf(first);
    const actions = first.choices.map((choice) => button(choice.label, () => this.page.answer(group, choice)));
    if (this.page.elementOf(first)) actions.push(button("Go there", () => this.page.goTo(first)));
    const words = place ? `${place}${others}: ${first.words}` : first.words;
    return notice("li", first.kind === "fault" ? "bad" : "", words, ...actions);
  }

  // After a save was refused: to the cell that must be mended, or to the answers of the first question.
  focusFirst() {
    const [first] = this.groups[0];
    if (first.kind === "fault") this.page.goTo(first);
    else this.list.querySelector("button").focus();
  }
}
