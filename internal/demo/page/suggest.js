// What could come next in a typed line. A suggestion is {label, description} with
// the line that it leads to, or with the name of the option that needs a file.
// It is eager if Enter should take it, rather than send the line as it is.

import { fixedChoices, fold, OptionType, parse, valueOf, valuesOf } from "./command.js";
import { act, view } from "./session.js";

// onward ends a line with the name of its next required option, or with a space.
export function onward(line) {
  const next = parse(line).unused.find((option) => option.required);
  return next ? `${line} ${next.name}:` : line + " ";
}

// suggest returns the suggestions that need no request.
export function suggest(line) {
  if (!line.startsWith("/")) return [];
  const parsed = parse(line);
  if (!parsed.command) return commands(line.slice(1).toLowerCase());
  return [...values(line, parsed), ...optionNames(line, parsed)];
}

function commands(typed) {
  const leads = (c) => Number(c.path.startsWith(typed));
  return view.commands
    .filter((c) => c.path.includes(typed.trim()))
    .sort((a, b) => leads(b) - leads(a) || a.path.localeCompare(b.path))
    .map((c) => ({ label: "/" + c.path, description: c.description, line: onward("/" + c.path), eager: true }));
}

function values(line, { given, unused, loose, command }) {
  // Loose text may be meant for the first option, as in "/kick @trouble".
  const last = given.at(-1) ?? (loose && unused[0] && { option: unused[0], text: loose });
  if (!last) return [];
  if (last.option.type === OptionType.attachment) {
    return last.text ? [] : [{ label: "Choose a file…", description: last.option.description, file: last.option.name, eager: true }];
  }
  if (given.length && valueOf(last)) return [];
  const head = given.length ? line.slice(0, last.start) : `/${command.path} ${last.option.name}:`;
  return (fixedChoices(last.option) ?? [])
    .filter((choice) => fold(choice.label).includes(fold(last.text)))
    .map((choice) => ({ ...choice, line: onward(head + choice.label), eager: true }));
}

function optionNames(line, { command, given, unused }) {
  const last = given.at(-1);
  if (last && !last.text) return [];
  const [, head, typed] = line.padEnd(command.path.length + 2).match(/^([^]*\s)(\S*)$/);
  const inFreeText = last && !fixedChoices(last.option);
  return unused
    .filter((option) => option.name.startsWith(typed))
    .map((option) => ({
      label: option.name + ":",
      description: option.description + (option.required ? "" : " (optional)"),
      line: head + option.name + ":",
      eager: !inFreeText && Boolean(typed || option.required),
    }));
}

// complete asks the bot for its suggestions, if the last option has any.
export async function complete(line) {
  const { command, given } = parse(line);
  const last = given.at(-1);
  if (!last?.option.autocomplete || (last.text && line.endsWith(" "))) return [];
  const { choices = [] } = await act("complete", { command: command.path, focus: last.option.name, options: valuesOf(given) });
  return choices.map(({ name, value }) => ({ label: name, line: onward(line.slice(0, last.start) + value), eager: !last.text }));
}
