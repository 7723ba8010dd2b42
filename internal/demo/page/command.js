// Reading a typed line, such as "/kick user:@troublemaker reason:Being rude".

import { channelChoices, roleChoices, userChoices } from "./directory.js";
import { view } from "./session.js";

export const OptionType = { boolean: 5, user: 6, channel: 7, role: 8, mentionable: 9, attachment: 11 };

// parse returns the command that a line begins with, if any, and the options
// given, each as {option, text, start}. Text before the first name is loose.
export function parse(line) {
  const command = view.commands.find((c) => (line.toLowerCase() + " ").startsWith(`/${c.path} `));
  if (!command) return { given: [], unused: [] };
  const from = command.path.length + 1;
  let unused = command.options ?? [];
  const marks = [];
  for (const { 0: whole, 1: name, index } of line.matchAll(/\s([\w-]+):/g)) {
    const option = unused.find((o) => o.name === name);
    if (!option) continue;
    unused = unused.filter((o) => o !== option);
    marks.push({ option, index, start: index + whole.length });
  }
  const loose = line.slice(from, marks[0]?.index).trim();
  const given = marks.map(({ option, start }, i) => ({ option, start, text: line.slice(start, marks[i + 1]?.index).trim() }));
  return { command, given, unused, loose };
}

// fixedChoices returns all that an option can be, or undefined if it takes free text.
export function fixedChoices(option) {
  switch (option.type) {
    case OptionType.boolean:
      return ["true", "false"].map((value) => ({ label: value, value }));
    case OptionType.user:
      return userChoices();
    case OptionType.role:
      return roleChoices();
    case OptionType.mentionable:
      return [...userChoices(), ...roleChoices()];
    case OptionType.channel:
      return channelChoices(option.channel_types);
    default:
      return option.choices?.map(({ name, value }) => ({ label: name, value: String(value) }));
  }
}

export const fold = (text) => text.replace(/^[@#]/, "").toLowerCase();

// valueOf returns what to send for an option's text, or undefined if that is none of its choices.
export function valueOf({ option, text }) {
  const choices = fixedChoices(option);
  if (!choices) return text;
  return (choices.find((c) => c.label === text || c.value === text) ?? choices.find((c) => fold(c.label) === fold(text)))?.value;
}

// valuesOf returns, by name, the options that can be sent as text.
export const valuesOf = (given) =>
  Object.fromEntries(
    given.filter((g) => g.option.type !== OptionType.attachment && valueOf(g)).map((g) => [g.option.name, valueOf(g)]),
  );

// mistakeIn says what keeps a parsed line from being sent, if anything does.
export function mistakeIn({ command, given, loose }) {
  if (!command) return "there is no such command here; type / to see them all";
  if (loose) return command.options ? `put the option's name before “${loose}”, as in ${command.options[0].name}:` : `/${command.path} takes no options`;
  const wrong = given.find((g) => g.text && !valueOf(g));
  if (wrong) return `“${wrong.text}” is not one of the choices for ${wrong.option.name}`;
  const missing = command.options?.find((o) => o.required && !given.some((g) => g.option === o && g.text));
  return missing && `/${command.path} needs the option ${missing.name}`;
}
