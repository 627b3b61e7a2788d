// The page inside an editor. docs/report.md lists the messages.

const editor = acquireVsCodeApi();
const SET_BY_READER = ["open", "tabindex"];

// Change only what differs, so that scroll, focus and open sections stay. `data-own` marks what the script fills.
function patch(old, fresh) {
  if (old.nodeName !== fresh.nodeName) return old.replaceWith(fresh);
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.isEqualNode(fresh) || (old.hasAttribute("data-own") && old.id === fresh.id)) return;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !SET_BY_READER.includes(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (name !== "open" && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const [olds, news] = [[...old.childNodes], [...fresh.childNodes]];
  news.forEach((child, at) => (at < olds.length ? patch(olds[at], child) : old.append(child)));
  for (const child of olds.slice(news.length)) child.remove();
}

function update(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  const data = fresh.getElementById("stepper-data").textContent;
  const focused = document.activeElement.closest("#steps");
  const top = focused?.getBoundingClientRect().top;
  patch(document.querySelector("main"), fresh.querySelector("main"));
  if (byId("filter").value) applyFilter();
  if (data !== byId("stepper-data").textContent) loadSamples((byId("stepper-data").textContent = data));
  if (focused) scrollBy(0, focused.getBoundingClientRect().top - top);
}

addEventListener("message", ({ data }) => {
  if (data?.type !== "update" && data?.type !== "error") return;
  if (data.type === "update") update(data.html);
  Object.assign(byId("banner"), { hidden: data.type === "update", textContent: data.message ?? "" });
});

function reveal(event) {
  const element = event.target.closest("[data-range]");
  if (!element) return;
  const [line, character, endLine, endCharacter] = element.dataset.range.split(" ").map(Number);
  const range = { start: { line, character }, end: { line: endLine, character: endCharacter } };
  editor.postMessage({ type: "reveal", range, ...(element.dataset.uri && { uri: element.dataset.uri }) });
}

document.addEventListener("click", reveal);
document.addEventListener("keydown", (event) => event.key === "Enter" && reveal(event));

let typing;
byId("try").addEventListener("input", () => {
  const input = byId("try").value;
  editor.setState({ input });
  clearTimeout(typing);
  typing = setTimeout(() => editor.postMessage({ type: "input", input }), 150);
});

// An editor may load the page again when its tab comes back into view.
byId("try").value = editor.getState()?.input ?? "";
editor.postMessage({ type: "ready" });
if (byId("try").value) editor.postMessage({ type: "input", input: byId("try").value });
