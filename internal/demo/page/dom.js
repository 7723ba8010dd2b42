// Building the page. Text only ever becomes text nodes.

export const byId = (id) => document.getElementById(id);

// el("p.note", {title: "…"}, "text", node) makes an element with classes,
// properties and children. Children that are false, null or undefined are left out.
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = Object.assign(document.createElement(tag), properties);
  for (const name of classes.filter(Boolean)) node.classList.add(name);
  fill(node, ...children);
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
}

// refill is fill that keeps the keyboard's focus on the button with the same value. It leaves
// alone each child that has not changed, since a click is lost if its button is replaced meanwhile.
export function refill(node, ...children) {
  const focused = node.contains(document.activeElement) && document.activeElement.value;
  const fresh = [...el("div", {}, ...children).childNodes];
  const old = [...node.childNodes];
  for (const extra of old.slice(fresh.length)) extra.remove();
  fresh.forEach((child, i) => {
    if (!old[i]) node.append(child);
    else if (!old[i].isEqualNode(child)) old[i].replaceWith(child);
  });
  [...node.querySelectorAll("button")].find((button) => focused && button.value === focused)?.focus();
}

// tint sets the --tint that a node's styles use, from a colour of Discord's. Zero means none.
export function tint(node, colour) {
  if (colour) node.style.setProperty("--tint", "#" + colour.toString(16).padStart(6, "0"));
  return node;
}

// complain shows a problem above the composer. Without one, it clears the last.
export function complain(problem) {
  byId("problem").hidden = !problem;
  byId("problem").textContent = problem ? sentence(problem) : "";
}

export const sentence = (clause) => clause[0].toUpperCase() + clause.slice(1) + ".";
