// The modals that the bot opens.

import { el, fill, sentence } from "./dom.js";
import { defaultsOf, isSelect, select } from "./select.js";
import { act } from "./session.js";

const paragraphStyle = 2;

export function openForm({ id, title, inputs }) {
  const fields = {};
  const problem = el("p.problem", { role: "alert", hidden: true });
  const send = el("button.button.primary", {}, "Submit");

  async function onsubmit(event) {
    event.preventDefault();
    send.disabled = true;
    const outcome = await act("submit", { form: id, fields });
    send.disabled = false;
    if (!outcome.problem) return dialog.close();
    Object.assign(problem, { hidden: false, textContent: sentence(outcome.problem) });
  }

  const cancel = el("button.button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const dialog = el(
    "dialog",
    { ariaLabel: title, onclose: () => dialog.remove() },
    el("form", { onsubmit }, el("h2", {}, title), inputs.map((input) => field(input, fields)), problem, el("footer", {}, cancel, send)),
  );
  document.body.append(dialog);
  dialog.showModal();
}

// field draws an input, and keeps its value in fields.
function field(input, fields) {
  const required = input.required ?? true;
  const caption = el("span.caption", {}, input.label, !required && el("span.muted", {}, " (optional)"));
  if (isSelect(input)) {
    const holder = el("div.field");
    const set = (values) => {
      fields[input.custom_id] = values.join(",");
      fill(holder, caption, select(input, set, values));
    };
    set(defaultsOf(input));
    return holder;
  }
  const box = el(input.style === paragraphStyle ? "textarea" : "input", {
    name: input.custom_id,
    value: input.value ?? "",
    placeholder: input.placeholder ?? "",
    minLength: input.min_length ?? 0,
    maxLength: input.max_length ?? 4000,
    required,
    oninput: () => (fields[input.custom_id] = box.value),
  });
  return el("label.field", {}, caption, box);
}
