"use strict";
// A tree is a flat list in preorder. Its texts are HTML in which every name has been escaped.
for (const root of document.querySelectorAll(".tree")) {
  const steps = JSON.parse(root.firstElementChild.textContent);
  const end = new Int32Array(steps.length); // where the case that starts at a step ends
  const leaves = new Int32Array(steps.length);
  for (let k = steps.length - 1; k >= 0; k--) {
    const kind = steps[k][0];
    if (kind === "leaf") [end[k], leaves[k]] = [k + 1, 1];
    else if (kind === "lemma") [end[k], leaves[k]] = [end[k + 1], leaves[k + 1]];
    else [end[k], leaves[k]] = [end[end[k + 1]], leaves[k + 1] + leaves[end[k + 1]]];
  }
  const add = (parent, tag, html) => {
    const element = parent.appendChild(document.createElement(tag));
    element.innerHTML = html;
    return element;
  };
  const fold = (parent, html, fill) => {
    const details = add(parent, "details", `<summary>${html}</summary>`);
    details.addEventListener("toggle", () => fill(details), { once: true });
  };
  const count = (n, one, many) => `<span class="small">${n.toLocaleString("en")} ${n === 1 ? one : many}</span>`;
  const show = (parent, first) => {
    let k = first;
    while (steps[k][0] === "lemma") k++;
    if (k > first) {
      const lemmas = steps.slice(first, k);
      const fill = (inside) => lemmas.forEach((step) => add(inside, "p", step[1]));
      fold(parent, `Lemmas ${count(k - first, "step", "steps")}`, fill);
    }
    if (steps[k][0] === "leaf") add(parent, "p", steps[k][1]);
    else {
      [k + 1, end[k + 1]].forEach((start, which) => {
        const title = `If ${steps[k][1]} ${steps[k][2 + which]} ${count(leaves[start], "leaf", "leaves")}`;
        fold(parent, title, (inside) => show(inside, start));
      });
    }
  };
  show(root, 0);
}
