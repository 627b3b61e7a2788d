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
  const focused = document.activeElement.closest("#input, #steps");
  const top = focused?.getBoundingClientRect().top;
  patch(document.querySelector("main"), fresh.querySelector("main"));
  if (byId("filter").value) applyFilter();
  if (data !== byId("stepper-data").textContent) loadSamples((byId("stepper-data").textContent = data));
  loadInput(fresh.getElementById("input-data").textContent);
  if (focused) scrollBy(0, focused.getBoundingClientRect().top - top);
}

addEventListener("message", ({ data }) => {
  if (data?.type === "file") return useFile(data.name);
  if (data?.type !== "update" && data?.type !== "error") return;
  if (data.type === "update") update(data.html);
  Object.assign(byId("banner"), { hidden: data.type === "update", textContent: data.message ?? "" });
});

function rangeOf(numbers) {
  const [line, character, endLine, endCharacter] = numbers.split(" ").map(Number);
  return { start: { line, character }, end: { line: endLine, character: endCharacter } };
}

function reveal(event) {
  const element = event.target.closest("[data-range]");
  if (!element) return;
  // A name in a row of the tree leads to its rule, and does not also fold the row.
  event.preventDefault();
  const range = rangeOf(element.dataset.range);
  editor.postMessage({ type: "reveal", range, ...(element.dataset.uri && { uri: element.dataset.uri }) });
}

document.addEventListener("click", reveal);
document.addEventListener("keydown", (event) => event.key === "Enter" && reveal(event));
