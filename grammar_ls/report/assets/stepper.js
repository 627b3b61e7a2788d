// The step-through. It only shows what the page's data says: a node is on the stack from step `pushed` until `popped`.

const stepper = { samples: [], tables: {}, sample: null, way: "down", run: null, at: 0 };
const WAYS = { down: "top-down", up: "bottom-up" };
const TREE = { character: 8.5, padding: 18, gap: 8, level: 48, height: 24, margin: 8, part: 12 };

function create(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

// A message, with what it has in backticks as code.
function prose(message) {
  return message.split(/`(.+?)`(?![^\s,;:.)?])/).map((part, odd) => (odd % 2 ? create("code", part) : part));
}

function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

// Scroll one box, and never the page, until an element of it is in view.
function bringIntoView(box, element) {
  if (!element) return;
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const left = box.querySelector("tbody th")?.getBoundingClientRect().right ?? outer.left; // Row headings stay put.
  if (inner.left < left || inner.right > outer.right) box.scrollLeft += (inner.left + inner.right - left - outer.right) / 2;
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 2;
}

// Each node gets the place that it has in the finished tree, so nothing moves while the tree grows.
function layOut(nodes) {
  for (const node of nodes) node.children = [];
  for (const node of nodes) nodes[node.parent]?.children.push(node);
  const roots = nodes.filter((node) => node.parent === null);
  const ordered = [];
  for (const pending = [...roots].reverse(); pending.length; ) {
    const node = pending.pop();
    node.depth = node.parent === null ? 0 : nodes[node.parent].depth + 1;
    ordered.push(node);
    pending.push(...[...node.children].reverse());
  }
  const upward = [...ordered].reverse();
  const total = (some) => some.reduce((sum, node) => sum + node.room, 0);
  for (const node of upward) {
    node.label = node.kind === "part" && node.name[TREE.part] ? `${node.name.slice(0, TREE.part - 1)}…` : node.name;
    node.width = node.label.length * TREE.character + TREE.padding;
    node.room = Math.max(Math.max(node.width, (node.text?.length ?? 0) * TREE.character) + TREE.gap, total(node.children));
  }
  const spread = (some, left) => some.reduce((at, node) => (node.left = at) + node.room, left);
  const width = spread(roots, TREE.margin) + TREE.margin;
  for (const node of ordered) spread(node.children, node.left + (node.room - total(node.children)) / 2);
  for (const node of upward) {
    const centre = node.children.length ? (node.children[0].x + node.children.at(-1).x) / 2 : node.left + node.room / 2;
    node.x = Math.min(Math.max(centre, node.left + node.width / 2), node.left + node.room - node.width / 2);
    node.y = TREE.margin + node.depth * TREE.level;
  }
  return { ordered, width, height: Math.max(0, ...nodes.map((node) => node.y)) + TREE.level };
}

function drawTree(run) {
  const { ordered, width, height } = layOut(run.nodes);
  const svg = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The parse tree so far" });
  svg.style.setProperty("--width", `${width}px`);
  for (const node of ordered) {
    const parent = run.nodes[node.parent];
    const box = { x: node.x - node.width / 2, y: node.y, width: node.width, height: TREE.height };
    node.edge = parent && shape("path", { d: `M${parent.x} ${parent.y + TREE.height}L${node.x} ${node.y}` });
    node.element = shape("g", { class: node.kind === "rule" ? "rule-name" : node.kind });
    node.element.append(
      shape("rect", { ...box, rx: node.kind === "terminal" ? 12 : 3 }),
      shape("text", { x: node.x, y: node.y + 17 }, node.label),
      shape("title", {}, node.name),
      shape("text", { x: node.x, y: node.y + 40, class: "matched" }, node.text),
    );
    svg.append(node.edge ?? "", node.element);
  }
  run.ordered = ordered;
  byId("tree").replaceChildren(svg);
}

function showTree(run, at) {
  for (const node of run.nodes) {
    node.waiting = node.pushed <= at && (node.popped === null || at < node.popped);
    node.element.classList.toggle("unborn", node.pushed > at);
    node.element.classList.toggle("waiting", node.waiting && run.way === "down");
    node.edge?.classList.toggle("unborn", Math.max(node.pushed, run.nodes[node.parent].pushed) > at);
  }
  const stack = run.ordered.filter((node) => node.waiting);
  const top = stack.at(run.way === "down" ? 0 : -1);
  for (const node of run.nodes) node.element.classList.toggle("current", node === top);
  bringIntoView(byId("tree"), top?.element);
  return stack;
}

function showStack(run, stack) {
  const entries = stack.map((node) => {
    const entry = create("li", node.name, node.kind === "rule" ? "rule-name" : node.kind);
    if (node.state !== null) entry.append(create("sub", node.state));
    return entry;
  });
  if (run.way === "down") entries.push(create("li", "$"));
  else entries.unshift(create("li", run.steps[0].row));
  const top = entries.at(run.way === "down" ? 0 : -1);
  top.classList.add("current");
  byId("stack").replaceChildren(...entries);
  bringIntoView(byId("stack"), top);
}

function showCell(table, step) {
  byId("cell-title").textContent = table?.title ?? "";
  byId("cell").classList.toggle("one-row", !table?.whole);
  const rows = table?.rows.filter((row) => table.whole || row.id === step.row) ?? [];
  if (!rows.length) return byId("cell").replaceChildren(create("p", "This step needs no table.", "hint"));
  const columns = table.columns.filter(([id]) => table.whole || id === step.column || id in rows[0].cells);
  const grid = create("table", "", "grid");
  const heading = (text, active) => create("th", text, active && step.row !== null ? "active" : "");
  grid.createTHead().insertRow().append(create("td"), ...columns.map(([id, name]) => heading(name, id === step.column)));
  const body = grid.createTBody();
  for (const row of rows) {
    const cells = columns.map(([id]) => {
      const kind = row.settled.includes(id) ? "settled" : row.cells[id]?.length > 1 ? "conflict" : "";
      const cell = create("td", row.cells[id]?.join("/"), kind);
      cell.classList.toggle("current", row.id === step.row && id === step.column);
      return cell;
    });
    body.insertRow().append(heading(row.label, row.id === step.row), ...cells);
  }
  byId("cell").replaceChildren(grid);
  bringIntoView(byId("cell"), grid.querySelector(".current"));
}

function showTokens(position, failed) {
  const tokens = [...byId("tokens").children];
  tokens.forEach((token, index) => {
    token.className = index < position ? "read" : index > position ? "" : failed ? "current failed" : "current";
  });
  bringIntoView(byId("tokens"), tokens[position]);
}

function showStep(wanted) {
  const { sample, run } = stepper;
  if (!run) return showTokens(sample.failure, true);
  const last = run.steps.length - 1;
  const at = (stepper.at = Math.max(0, Math.min(wanted, last)));
  const step = run.steps[at];
  showTokens(step.position, step.action === "error");
  showStack(run, showTree(run, at));
  showCell(stepper.tables[run.way], step);
  byId("action").textContent = step.action;
  byId("action").className = { accept: "yes", error: "no" }[step.action] ?? "";
  byId("count").textContent = `step ${at + 1} of ${last + 1}`;
  Object.assign(byId("step"), { max: last, value: at });
  // A disabled button would lose the focus.
  for (const id of ["first", "previous"]) byId(id).ariaDisabled = at === 0;
  for (const id of ["next", "last"]) byId(id).ariaDisabled = at === last;
}

function showOutcome({ kind, accepted, outcome }) {
  const surprise = kind === (accepted ? "reject" : "accept");
  const asWanted = kind === "try" ? accepted : !surprise;
  byId("outcome").className = accepted === null ? "undecided" : asWanted ? "yes" : "no";
  byId("outcome").replaceChildren(...prose(`${outcome}${surprise && accepted ? ", but should be rejected" : ""}`));
}

function showSample(index, at) {
  const sample = (stepper.sample = stepper.samples[index]);
  const run = (stepper.run = sample.runs.find(({ way }) => way === stepper.way) ?? sample.runs[0]);
  byId("sample").selectedIndex = index;
  byId("way").replaceChildren(...sample.runs.map(({ way }) => new Option(WAYS[way], way, false, way === run.way)));
  byId("way").hidden = sample.runs.length < 2;
  showOutcome(sample);
  byId("note").textContent = run?.note ?? "";
  byId("stepper").classList.toggle("stepless", !run);
  byId("tokens").replaceChildren(...sample.tokens.map((token) => create("li", token)));
  if (run) drawTree(run);
  showStep(at);
}

// After an edit, the same sample stays at the same step. A newly typed input shows its last step.
function loadSamples(json) {
  const before = { samples: stepper.samples, sample: stepper.sample, atEnd: byId("next").ariaDisabled === "true" };
  Object.assign(stepper, JSON.parse(json));
  const { samples } = stepper;
  byId("stepper").hidden = !samples.length;
  byId("sample").replaceChildren(...samples.map((sample) => create("option", sample.title)));
  if (!samples.length) return;
  if (samples[0].kind === "try" && samples[0].title !== before.samples[0]?.title) return showSample(0, Infinity);
  const same = samples.findIndex((sample) => sample.title === before.sample?.title);
  showSample(Math.max(same, 0), same < 0 ? 0 : before.atEnd ? Infinity : stepper.at);
}

const MOVES = { first: -Infinity, previous: -1, next: 1, last: Infinity };
const KEYS = { Home: "first", ArrowLeft: "previous", ArrowRight: "next", End: "last" };

for (const [id, move] of Object.entries(MOVES)) byId(id).addEventListener("click", () => showStep(stepper.at + move));
byId("step").addEventListener("input", (event) => showStep(event.target.valueAsNumber));
byId("sample").addEventListener("change", (event) => showSample(event.target.selectedIndex, 0));
byId("way").addEventListener("change", (event) => {
  stepper.way = event.target.value;
  showSample(byId("sample").selectedIndex, 0);
});

// The arrows also step while nothing has the focus and the step-through is in view, as when it is projected.
document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!(key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || byId("stepper").hidden) return;
  const { top, bottom } = byId("stepper").getBoundingClientRect();
  const idle = target === document.body && key.startsWith("Arrow") && top < innerHeight && bottom > 0;
  if (idle || (target.closest("#steps") && !isTyping(target) && !target.matches(".scroll"))) {
    event.preventDefault();
    showStep(stepper.at + MOVES[KEYS[key]]);
  }
});

loadSamples(byId("stepper-data").textContent);
