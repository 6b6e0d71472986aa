// What is typed is kept in the browser until the server has saved it, under the account and the lift.

import { link } from "./notices.js";

export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class Drafts {
  constructor(account, surveyAddress) {
    this.address = surveyAddress;
    this.prefix = `draft ${account} ${surveyAddress} `;
  }

  // The survey's drafts, by the id of their lift. A browser may refuse storage altogether.
  all() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return new Map(keys.map((key) => [key.slice(this.prefix.length), JSON.parse(localStorage[key])]));
    } catch {
      return new Map();
    }
  }

  // Links to each draft from the notice's list, and shows the notice if there is one.
  listIn(notice, exceptLift) {
    const items = [];
    for (const [lift, kept] of this.all()) {
      if (lift === exceptLift) continue;
      const item = document.createElement("li");
      item.append(link(kept.name, `${this.address}?lift=${lift}`));
      items.push(item);
    }
    notice.querySelector("ul").replaceChildren(...items);
    notice.hidden = items.length === 0;
  }

  // Keeps the draft, or with null forgets it. Returns whether the browser allowed that.
  keep(lift, draft) {
    try {
      if (draft) localStorage.setItem(this.prefix + lift, JSON.stringify(draft));
      else localStorage.removeItem(this.prefix + lift);
      return true;
    } catch {
      return false;
    }
  }
}
