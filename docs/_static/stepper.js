// Plays back a trace that _ext/stepper.py recorded. It draws variables and knows no algorithm.

const INDICES = ["m_1", "m_best", "x_best"]; // In these, -1 is the pseudocode's "null".

function text(name, value) {
  if (Array.isArray(value)) return `[${value.map((item) => text(name, item)).join(", ")}]`;
  return value === -1 && INDICES.includes(name) ? "null" : String(value).replace("-", "−");
}

/** Each step in full: its line, its variables, those it changed, and the counts so far. */
function unpack(steps) {
  let variables = {};
  let counts = {};
  return steps.map(([line, changed]) => {
    const before = variables;
    variables = { ...variables, ...changed };
    counts = { ...counts, [line]: (counts[line] ?? 0) + 1 };
    return { line, variables, before, changed, counts };
  });
}

function drawPoints(points, { M, S, o, nearest }, candidate) {
  const segment = (a, b, style) => `<path class="${style}" d="M${points[a]}L${points[b]}"/>`;
  const links = (nearest ?? []).map((slot, p) => segment(p, M[slot], `link slot${slot}`));
  if (o != null && candidate != null) links.push(segment(o, candidate, "probe"));
  const dots = points.map(([x, y], p) => {
    const slot = (M ?? []).indexOf(p);
    const colour = slot >= 0 ? `medoid slot${slot}` : nearest ? `slot${nearest[p]}` : "";
    const faded = S && slot < 0 && !S.includes(p) ? "faded" : "";
    const role = [p === candidate && "candidate", p === o && "other"].filter(Boolean);
    const label = p === candidate ? "candidate" : p === o ? "point o" : "";
    return `<g class="point ${colour} ${faded}" transform="translate(${x} ${y})">
      ${role.map((style) => `<circle class="${style}" r="16"/>`).join("")}
      ${slot >= 0 ? '<rect x="-11" y="-11" width="22" height="22" rx="3"/>' : '<circle r="10"/>'}
      <text>${p}</text>${label && `<text class="label" y="-24">${label}</text>`}</g>`;
  });
  return links.join("") + dots.join("");
}

/** ΔTD as bars: one for each slot if it is an array, with the best so far beside it. */
function drawBars({ variables, before }, labels, limit) {
  const chart = (name) => {
    const values = [variables[name] ?? []].flat();
    const old = [before[name] ?? []].flat();
    const perSlot = Array.isArray(variables[name]);
    const rows = values.map((value, i) => {
      const size = typeof value === "number" ? (50 * Math.abs(value)) / limit : 0;
      const span = `left:${value < 0 ? 50 - size : 50}%;width:${size}%`;
      return `<div class="bar ${perSlot ? `slot${i}` : ""} ${value === old[i] ? "" : "changed"}">
        <span>${perSlot ? `slot ${i}` : ""}</span><span class="track"><span style="${span}"></span></span>
        <output>${text(name, value)}</output></div>`;
    });
    return `<div data-name="${name}"><header>${labels[name]}</header>${rows.join("")}</div>`;
  };
  return chart("ΔTD") + chart("ΔTD_best");
}

function drawVariables({ variables, changed }, labels) {
  return Object.keys(labels)
    .filter((name) => variables[name] != null && name !== "ΔTD" && name !== "ΔTD_best")
    .map((name) => `<div class="${name in changed ? "changed" : ""}" data-name="${name}">
      <dt>${labels[name]}</dt><dd>${text(name, variables[name])}</dd></div>`)
    .join("");
}

function start(stepper) {
  const part = (selector) => stepper.querySelector(selector);
  const data = JSON.parse(part("script").textContent);
  const steps = unpack(data.steps);
  const sizes = steps.flatMap((step) => step.variables["ΔTD"] ?? []).map(Math.abs);
  const limit = Math.max(1, ...sizes);
  const slider = part("input");
  const layer = part("svg").appendChild(document.createElementNS(part("svg").namespaceURI, "g"));
  slider.max = steps.length - 1;
  let at = 0;

  function go(position) {
    at = slider.value = Math.max(0, Math.min(steps.length - 1, position));
    const step = steps[at];
    const { line, variables, counts } = step;
    stepper.querySelectorAll(".lines button").forEach((button, i) => {
      button.setAttribute("aria-current", i + 1 === line ? "step" : "false");
      button.querySelector(".count").textContent = counts[i + 1] ?? "";
    });
    // "{a}" is a variable and "{a[b]}" an entry of one.
    const fill = (template) => template.replace(/\{([^[}]+)(?:\[(.+?)\])?\}/g, (_, name, index) =>
      text(name, index ? variables[name][variables[index]] : variables[name]));
    const candidate = data.candidate[line] ? Number(fill(data.candidate[line])) : variables.j;
    part(".position").textContent = `${at + 1} / ${steps.length}`;
    const code = `<span class="code">${part('[aria-current="step"] [style]').innerHTML}</span>`;
    part(".caption").innerHTML = `<b>Line ${line}.</b> ${code}<span>${fill(data.captions[line])}</span>`;
    part(".bars").innerHTML = drawBars(step, data.labels, limit);
    part(".variables").innerHTML = drawVariables(step, data.labels);
    layer.innerHTML = drawPoints(data.points, variables, candidate);
  }

  const moves = { first: () => 0, back: () => at - 1, next: () => at + 1, last: () => Infinity };
  const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };

  /** The next step on one of these lines, starting over if none is left. */
  function nextOn(lines) {
    const hits = [...steps.keys()].filter((i) => lines.includes(String(steps[i].line)));
    return hits.find((i) => i > at) ?? hits[0] ?? at;
  }

  stepper.addEventListener("click", (event) => {
    const { move, to } = event.target.closest("button")?.dataset ?? {};
    if (move || to) go(move ? moves[move]() : nextOn(to.split(" ")));
  });
  stepper.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(moves[keys[event.key]]());
  });
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  go(0);
}

document.querySelectorAll(".stepper").forEach(start);
