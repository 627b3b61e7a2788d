"use strict";
// The filter, the theme switch and the links inside the page.

const byId = (id) => document.getElementById(id);
const isTyping = (element) => element.matches("select, textarea, input:not([type=range])");

function applyFilter() {
  const wanted = byId("filter").value.trim().toLowerCase();
  for (const element of document.querySelectorAll("[data-rule]")) {
    element.hidden = !element.dataset.rule.toLowerCase().includes(wanted);
  }
  for (const batch of document.querySelectorAll(".batch:has([data-rule])")) {
    batch.hidden = !batch.querySelector("[data-rule]:not([hidden])");
  }
  byId("unmatched").hidden = !wanted || Boolean(document.querySelector(".rule:not([hidden])"));
}

function goTo(target) {
  if (target.hidden) {
    byId("filter").value = "";
    applyFilter();
  }
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView();
}

byId("filter").addEventListener("input", () => {
  applyFilter();
  byId("rules").scrollIntoView();
});

byId("theme")?.addEventListener("click", () => {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
});

document.addEventListener("click", (event) => {
  const target = byId(event.target.closest("a[href^='#']")?.getAttribute("href").slice(1));
  if (target) goTo(target);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !isTyping(event.target) && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    byId("filter").focus();
  }
});
