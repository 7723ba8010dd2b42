// Signing in needs this script. Everything else works without it.

// The link's token is in the fragment, and only the button spends it.
function offerSignIn(form) {
  if (location.hash.length < 2) return;
  form.elements.token.value = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);
  document.getElementById("no-token").hidden = true;
  form.hidden = false;
  form.querySelector("button").focus();
}

// A control that holds what is stored has no value, so those with one are the changes.
function countChanges(form) {
  const update = () => {
    const count = [...new FormData(form)].filter(([name, value]) => name.startsWith("rank:") && value !== "").length;
    document.getElementById("staged").textContent = count === 0 ? "" : `${count} ${count === 1 ? "change" : "changes"}`;
    for (const button of form.querySelectorAll(".bar button")) button.disabled = count === 0;
  };
  form.addEventListener("change", update);
  form.addEventListener("reset", () => setTimeout(update)); // the event comes before the reset
  update();
}

function explainCells(form) {
  const explain = (event) => {
    const cell = event.target.closest("td")?.querySelector("input");
    if (cell) document.getElementById("why").textContent = cell.ariaLabel;
  };
  form.addEventListener("pointerover", explain);
  form.addEventListener("focusin", explain);
}

const [signIn, matrix, staged] = ["sign-in", "matrix", "staged"].map((id) => document.getElementById(id));
if (signIn) {
  offerSignIn(signIn);
  addEventListener("hashchange", () => offerSignIn(signIn));
}
if (matrix) explainCells(matrix);
if (staged) countChanges(staged.closest("form"));
