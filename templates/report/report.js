// A symbol shows its value on hover and leads to its definition; the contents follow the reader; failures filter.

const definitions = JSON.parse(document.getElementById("definitions").textContent);
const definitionAt = (node) => {
  const name = node.closest?.("[data-ref]")?.getAttribute("data-ref");
  return name && Object.hasOwn(definitions, name) ? [name, ...definitions[name]] : null;
};

const tip = Object.assign(document.createElement("div"), { id: "tip", hidden: true, role: "tooltip" });
document.body.append(tip);
let tapped = null;

function showTip(node) {
  const found = definitionAt(node);
  tip.hidden = !found;
  if (!found) return;
  const [name, , symbol, value, description, source] = found;
  tip.innerHTML = `<div>${symbol}<span></span></div><div>${description}</div><code></code>`;
  tip.firstChild.lastChild.textContent = value && ` = ${value}`;
  tip.lastChild.textContent = `${name} · ${source}`;
  const box = node.getBoundingClientRect();
  const below = box.bottom + tip.offsetHeight + 12 < innerHeight;
  tip.style.left = "0";
  tip.style.left = `${Math.max(4, Math.min(box.left, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${below ? box.bottom + 8 : box.top - tip.offsetHeight - 8}px`;
}

const filter = document.getElementById("only-failing");
function showOnlyFailing(on) {
  if (filter) filter.checked = on;
  document.body.classList.toggle("only-failing", on);
}
filter?.addEventListener("change", () => showOnlyFailing(filter.checked));
showOnlyFailing(Boolean(filter?.checked));

const over = [];
for (const block of document.querySelectorAll("main > *")) {
  const level = /^H[1-6]$/.test(block.tagName) ? Number(block.tagName[1]) : 0;
  if (level) over.splice(level - 1, 6), (over[level - 1] = block);
  if (block.matches(".check.fail, .check.known, .table:has(.fail, .known)")) {
    over.forEach((heading) => heading.classList.add("over-failure"));
  }
}

const menu = document.getElementById("menu");
function openMenu(open) {
  menu?.parentNode.classList.toggle("open", open);
  menu?.setAttribute("aria-expanded", open);
}

function reveal(anchor) {
  const target = document.getElementById(anchor);
  target?.closest("details")?.setAttribute("open", "");
  if (target?.offsetParent === null) showOnlyFailing(false);
  openMenu(false);
}

document.addEventListener("mouseover", (event) => showTip(event.target));
addEventListener("scroll", () => (tip.hidden = true), { passive: true });
document.addEventListener("click", (event) => {
  if (event.target === menu) return openMenu(menu.getAttribute("aria-expanded") !== "true");
  const link = event.target.closest?.('a[href^="#"]');
  if (link) return reveal(link.getAttribute("href").slice(1));
  const found = definitionAt(event.target);
  // A finger cannot hover, so its first tap shows the value and its second follows the link.
  const first = event.pointerType === "touch" && tapped !== event.target;
  tapped = event.target;
  if (!found || first) return showTip(event.target);
  reveal(found[1]);
  location.hash = found[1];
  document.getElementById(found[1])?.scrollIntoView();
});

const entries = [...document.querySelectorAll("#entries a")].map((link) => [
  link,
  document.getElementById(link.getAttribute("href").slice(1)),
]);
addEventListener(
  "scroll",
  () => {
    const current = entries.findLast(([, heading]) => heading?.offsetParent && heading.getBoundingClientRect().top < 120);
    for (const [link] of entries) link.ariaCurrent = link === current?.[0] ? "location" : null;
  },
  { passive: true },
);
