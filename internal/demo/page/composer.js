// The line in which the visitor types messages and commands.

import { mistakeIn, OptionType, parse, valuesOf } from "./command.js";
import { accessTo, me } from "./directory.js";
import { byId, complain } from "./dom.js";
import { openForm } from "./form.js";
import * as popup from "./popup.js";
import { act, view } from "./session.js";
import { complete, onward, suggest } from "./suggest.js";

const largestFile = 4 << 20;
const line = byId("line");
const chosenFiles = new Map(); // by file name

export function drawComposer() {
  const open = accessTo(view.viewer.channel) === "write";
  const closed = me().presence === "timed out" ? "You are timed out" : "You cannot write in this channel";
  line.disabled = byId("send").disabled = !open;
  line.placeholder = open ? `Type / for commands, as ${me().username}` : closed;
  if (!open) popup.hide();
}

// type puts text in the composer, ready to be sent.
export function type(text) {
  line.value = text;
  line.focus();
  refresh();
}

async function refresh() {
  const text = line.value;
  const local = suggest(text);
  popup.show(text, local, accept);
  const remote = await complete(text);
  if (remote.length && line.value === text && document.activeElement === line) popup.show(text, [...remote, ...local], accept);
}

function accept(suggestion) {
  if (suggestion.file) byId("upload").click();
  else type(suggestion.line);
}

byId("upload").onchange = ({ target }) => {
  const [file] = target.files;
  if (!file) return;
  if (file.size > largestFile) {
    complain("the demo takes files of up to 4 MiB");
  } else {
    chosenFiles.set(file.name.trim(), file);
    type(onward(line.value + file.name));
  }
  target.value = "";
};

const base64 = (file) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result?.split(",").at(-1).replace(/^data:$/, ""));
    reader.readAsDataURL(file);
  });

async function run(text) {
  const parsed = parse(text);
  const problem = mistakeIn(parsed);
  if (problem) return { problem };
  const files = {};
  for (const { option, text: name } of parsed.given.filter((g) => g.option.type === OptionType.attachment && g.text)) {
    const data = chosenFiles.has(name) ? await base64(chosenFiles.get(name)) : undefined;
    if (data === undefined) return { problem: `delete the text after ${option.name}: and choose a file` };
    files[option.name] = { name, data };
  }
  return act("run", { command: parsed.command.path, options: valuesOf(parsed.given), files });
}

byId("composer").onsubmit = async (event) => {
  event.preventDefault();
  const text = line.value.trim();
  if (!text) return;
  complain();
  type("");
  const { problem, form } = await (text.startsWith("/") ? run(text) : act("say", { text }));
  if (form) openForm(form);
  if (problem) {
    complain(problem);
    line.value ||= text;
  }
};

line.onkeydown = (event) => {
  const taken = { Enter: popup.highlighted(), Tab: popup.highlighted() ?? popup.first() }[event.key];
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.isComposing || event.shiftKey) return;
  if (taken) accept(taken);
  else if (by) popup.move(by);
  else if (event.key === "Escape") popup.hide();
  else return;
  event.preventDefault();
};

line.oninput = line.onfocus = refresh;
line.onblur = popup.hide;
