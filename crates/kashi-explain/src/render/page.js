"use strict";
// Rows of the tables and nodes of the picture carry the place of the power that they show.
const nodes = [...document.querySelectorAll("g[data-place]")];
const rows = [...document.querySelectorAll("tr[data-place]")];
const place = (element) => Number(element.dataset.place);
const first = nodes.filter((node) => "given" in node.dataset).length - 1;
const last = nodes.length - 1;
let current = last;

function show(wanted, scroll) {
  current = Math.max(first, Math.min(last, wanted));
  for (const element of [...nodes, ...rows]) {
    element.classList.toggle("ahead", place(element) > current);
    element.classList.toggle("current", place(element) === current);
  }
  const what = nodes[current].querySelector("title").textContent;
  document.getElementById("status").textContent = `Step ${current - first} of ${last - first}: ${what}`;
  if (scroll) document.querySelector("tr.current")?.scrollIntoView({ block: "nearest" });
}

const moves = { first: () => first, back: () => current - 1, next: () => current + 1, last: () => last };
const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
for (const [id, move] of Object.entries(moves)) {
  document.getElementById(id).addEventListener("click", () => show(move(), true));
}
document.addEventListener("keydown", (event) => {
  if (event.key in keys && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    show(moves[keys[event.key]](), true);
  }
});
show(last, false);
