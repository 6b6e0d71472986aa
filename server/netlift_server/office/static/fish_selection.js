// Which entries of the table of fish are selected. Ticks last through sorting and paging.

const ticked = new Set(); // the ids of entries
let lastClicked = null; // where a range with Shift starts

const boxes = () => [...document.querySelectorAll("#rows [name=entry]")];
const allMatching = () => document.querySelector("#change [name=all]");
let wantsAll = false;

export function selectedIds() {
  return wantsAll ? [] : [...ticked];
}

export function clearSelection() {
  ticked.clear();
  wantsAll = false;
}

export function showSelection() {
  if (!allMatching()) return; // a read-only account
  allMatching().checked = wantsAll;
  for (const box of boxes()) box.checked = wantsAll || ticked.has(box.value);
  const onPage = boxes().filter((box) => box.checked).length;
  document.querySelector("#whole-page").checked = onPage > 0 && onPage === boxes().length;
  const count = wantsAll ? Number(allMatching().dataset.entries) : ticked.size;
  let words = `${count.toLocaleString("en")} selected`;
  if (count > onPage) words += `, ${onPage} of them on this page`;
  document.querySelector("#selected").textContent = count ? words : "Tick fish to change them. Shift ticks a range.";
}

function tick(some, isTicked) {
  if (wantsAll) {
    // Unticking one of "all" leaves the rest of this page ticked.
    wantsAll = false;
    for (const box of boxes()) ticked.add(box.value);
  }
  for (const box of some) {
    if (isTicked) ticked.add(box.value);
    else ticked.delete(box.value);
  }
}

function tickOneOrRange(box, isTicked, withShift) {
  const all = boxes();
  const here = all.indexOf(box);
  const start = withShift && all.includes(lastClicked) ? all.indexOf(lastClicked) : here;
  tick(all.slice(Math.min(start, here), Math.max(start, here) + 1), isTicked);
  lastClicked = box;
}

export function watchSelection(form) {
  form.addEventListener("click", (event) => {
    const target = event.target;
    const boxOfRow = target.closest("#rows tr")?.querySelector("[name=entry]");
    if (target === allMatching()) {
      clearSelection();
      wantsAll = target.checked;
    } else if (target.id === "whole-page") {
      tick(boxes(), target.checked);
    } else if (target === boxOfRow) {
      tickOneOrRange(target, target.checked, event.shiftKey);
    } else if (boxOfRow && !target.closest("a") && getSelection().isCollapsed) {
      tickOneOrRange(boxOfRow, !boxOfRow.checked, event.shiftKey);
    } else {
      return;
    }
    showSelection();
  });
  // Shift and a click would also select the text between two rows.
  form.addEventListener("mousedown", (event) => {
    if (event.shiftKey && event.target.closest("#rows") && event.target.type !== "checkbox") event.preventDefault();
  });
}
