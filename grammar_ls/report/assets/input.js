// The input at the top of the preview, with its errors and its tree. The data comes from parsed_input.py.

const input = { file: null, timer: null, data: null };
const OPEN_ROWS = 200;

// A text box has only line feeds.
const boxText = (text) => text.replace(/\r\n?/g, "\n");

// The marks lie under the text box, whose own text is the same. They also give it its height.
function showMarks(pieces) {
  const marked = pieces.map((piece, odd) => (odd % 2 ? create("mark", boxText(piece)) : boxText(piece)));
  byId("input-marks").replaceChildren(...marked, "\n");
}

function revealError(index, range) {
  if (input.file) return editor.postMessage({ type: "revealInput", range: rangeOf(range) });
  const end = (count) => boxText(input.data.pieces.slice(0, count).join("")).length;
  byId("try").focus({ preventScroll: true });
  byId("try").setSelectionRange(end(2 * index + 1), end(2 * index + 2));
  bringIntoView(byId("input-box"), byId("input-marks").children[index]);
}

function errorItem({ message, range }, index) {
  const item = Object.assign(create("li"), { role: "link", tabIndex: 0 });
  item.append(...prose(message));
  item.addEventListener("click", () => revealError(index, range));
  item.addEventListener("keydown", (event) => event.key === "Enter" && revealError(index, range));
  return item;
}

// The nodes come parents first, each with its depth.
function linkNodes(nodes) {
  const path = [];
  for (const node of nodes) {
    node.children = [];
    path.length = node.depth;
    path.at(-1)?.children.push(node);
    path.push(node);
    if (node.kind === "error") for (let up = node.depth; up >= 0 && !path[up].failed; up--) path[up].failed = true;
  }
  return nodes[0];
}

function nodeLabel(node, sources) {
  const label = create("span", node.name, node.kind === "rule" ? "rule-name" : node.kind);
  if (node.text) label.append(" ", create("i", node.text));
  if (node.source !== undefined) {
    Object.assign(label, { role: "link", tabIndex: 0, title: "Show this alternative in the grammar" });
    for (const [name, value] of Object.entries(sources[node.source])) label.setAttribute(name, value);
  }
  return label;
}

// A chain of only children shares a row. Rows past the first few hundred are made when their parent is opened.
function treeRow(top, sources, rows) {
  const labels = [nodeLabel(top, sources)];
  let node = top;
  while (node.children.length === 1) labels.push(" › ", nodeLabel((node = node.children[0]), sources));
  const row = create(node.children.length ? "summary" : "div");
  row.append(...labels);
  if (!node.children.length) return row;
  const branch = create("details");
  const fill = () => branch.children.length > 1 || branch.append(...node.children.map((child) => treeRow(child, sources, rows)));
  branch.append(row);
  branch.addEventListener("toggle", fill);
  rows.count += node.children.length;
  if ((rows.count < OPEN_ROWS || node.failed) && node.depth < OPEN_ROWS) {
    branch.open = true;
    fill();
  }
  return branch;
}

function loadInput(json) {
  const data = JSON.parse(json);
  const text = boxText(data?.pieces.join("") ?? "");
  if (input.file) byId("try").value = text;
  // The answer to an earlier text would mark the wrong places.
  if (text !== byId("try").value) return;
  input.data = data;
  showMarks(data?.pieces ?? []);
  byId("input-verdict").replaceChildren(...prose(data?.verdict ?? ""));
  byId("input-verdict").className = { true: "yes", false: "no" }[data?.accepted] ?? "undecided";
  byId("input-errors").replaceChildren(...(data?.errors.map(errorItem) ?? []));
  const root = linkNodes(data?.nodes ?? []);
  byId("input-tree").replaceChildren(...(root ? [treeRow(root, data.sources, { count: 0 })] : []));
  byId("input-note").textContent = data?.note ?? "";
}

function useFile(name) {
  input.file = name;
  byId("try").readOnly = Boolean(name);
  byId("input-file").textContent = name;
  byId("choose-file").hidden = Boolean(name);
  byId("input-file").hidden = byId("type-input").hidden = !name;
}

function sendInput() {
  const text = byId("try").value;
  showMarks([text]);
  editor.setState({ input: text });
  clearTimeout(input.timer);
  input.timer = setTimeout(() => editor.postMessage({ type: "input", input: text }), 150);
}

byId("try").addEventListener("input", sendInput);
byId("choose-file").addEventListener("click", () => {
  editor.setState({});
  editor.postMessage({ type: "chooseFile" });
});
byId("type-input").addEventListener("click", () => {
  useFile(null);
  sendInput();
  byId("try").focus();
});

// An editor may load the page again when its tab comes back into view.
byId("try").value = editor.getState()?.input ?? boxText(JSON.parse(byId("input-data").textContent)?.pieces.join("") ?? "");
loadInput(byId("input-data").textContent);
editor.postMessage({ type: "ready" });
if (editor.getState()?.input) sendInput();
