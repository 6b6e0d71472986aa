// On the Lifts tab, so that a lift that was typed and never saved is not forgotten.

import { Drafts } from "./drafts.js";

const notice = document.getElementById("unsaved");
new Drafts(notice.dataset.account, notice.dataset.address).listIn(notice);
