// The 3-D view's controls, the pointer, and the links to it from the report's tables.

const PERIOD = 1600; // of a mode's swing on the screen, in milliseconds
const DOUBLE_CLICK = 300; // milliseconds to wait for a second click
const SLOW = 60; // milliseconds: a picture that takes longer is drawn coarsely while it moves

class Viewer {
  constructor(section, data) {
    Object.assign(this, { section, data, models: [], isPlaying: !matchMedia("(prefers-reduced-motion)").matches });
    this.canvas = section.querySelector("canvas");
    this.the = Object.fromEntries([...section.querySelectorAll("[data-is]")].map((own) => [own.dataset.is, own]));
    this.the.model.append(...data.models.map(({ name }, at) => new Option(name, at)));
    this.the.model.parentNode.hidden = data.models.length < 2;
    this.setModel();
    this.listenToControls();
    this.listenToPointer();
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    new IntersectionObserver((changes) => {
      this.isOnScreen = changes.at(-1).isIntersecting;
      this.redraw();
    }).observe(this.canvas);
  }

  get loadCase() {
    return this.model.cases[this.the.case.value];
  }

  setModel() {
    const { the, data } = this, at = the.model.value;
    const model = (this.model = this.models[at] ??= new Model(data.models[at], data));
    this.scene = new Scene(this.canvas, model);
    the.mode.replaceChildren(new Option("at rest", ""), ...model.modes.map(({ name, number }) => new Option(name, number)));
    the.case.replaceChildren(...model.cases.map(({ name }, at) => new Option(name, at)));
    the.mode.parentNode.hidden = !model.modes.length;
    the.case.parentNode.hidden = the.colour.parentNode.hidden = !model.cases.length;
    const names = model.groups.map(({ noun }, at) => `group ${at + 1}, ${noun}`);
    the.kind.replaceChildren(...["node", ...names].map((name, at) => new Option(name, at)));
    this.isShown = names.map(() => make("input", { type: "checkbox", checked: true }));
    const colourOf = (at) => this.scene.tintOf.get(at + 1) ?? (model.groups[at].elements[0]?.isSpring ? "green" : "soft");
    the.groups.replaceChildren(...names.map((name, at) => make("label", {}, this.isShown[at], patch(colourOf(at)), capital(name))));
    this.setCut("");
    this.setCase();
    this.setMode();
  }

  setCase(colour = this.the.colour.value) {
    const { the } = this, headings = new Map();
    this.choices = this.model.choicesIn(this.loadCase);
    for (const { heading, name, key } of this.choices) {
      if (!headings.has(heading)) headings.set(heading, make("optgroup", { label: capital(heading) }));
      headings.get(heading).append(new Option(name, key));
    }
    the.colour.replaceChildren(new Option("no result", ""), ...headings.values());
    the.colour.value = this.choices.some(({ key }) => key === colour) ? colour : "";
    this.setColour();
    this.read(this.scene.picked);
  }

  setMode() {
    const { the, scene, model } = this, mode = model.modes.find(({ number }) => number === Number(the.mode.value));
    scene.shape = mode ? model.shapeOf(mode) : null;
    the.motion.hidden = !mode;
    the.play.textContent = this.isPlaying ? "Pause" : "Play";
    this.setColour();
  }

  setColour() {
    const { the, scene, model } = this, choice = this.choices.find(({ key }) => key === the.colour.value);
    scene.colouring = null;
    the.legend.replaceChildren();
    if (choice) {
      const { values, peak } = model.valuesOf(choice), size = peak?.size ?? 0;
      const hasSigns = [...values.values()].some((value) => value < 0);
      const bands = hasSigns ? bandsOf("sign", 8, -size, size) : bandsOf("band", 6, 0, size);
      const isSmooth = choice.sources.every(([table]) => model.types[table.kind].isSmooth);
      scene.colouring = { ...bands, isSmooth, values: isSmooth ? model.atPoints(values) : values };
      const largest = peak && `Largest: ${peak.text} at ${model.nameOf(peak.thing)}, ${peak.column}`;
      const link = peak ? make("button", { className: "link", onclick: () => this.find(peak.thing) }, largest) : "All values are 0.";
      the.legend.append(...legendOf(choice.title, bands), link);
    } else if (scene.shape) {
      const bands = bandsOf("shade", 5, 0, 1);
      scene.colouring = { ...bands, isSmooth: true, isOfMode: true, values: scene.shape.lengths };
      if (model.faces.length) the.legend.append(...legendOf("Movement in the mode, as a share of the largest", bands));
    }
    this.redraw();
  }

  // `side` is "" for no cut, or an axis and the side of the level that is kept, such as "2<".
  setCut(side, level) {
    const { the, model } = this, axis = parseInt(side);
    the.cut.value = side;
    the.levels.hidden = !side;
    if (side) {
      Object.assign(the.slider, { min: model.low[axis], max: model.high[axis] });
      level ??= this.rounded((model.low[axis] + model.high[axis]) / 2);
      the.slider.value = the.level.value = level;
    }
    this.setPart();
  }

  // A level, rounded up to a thousandth of the model's size or less.
  rounded(level) {
    const perUnit = 10 ** Math.max(0, 3 - Math.floor(Math.log10(this.model.size)));
    return Math.ceil(level * perUnit - 1e-6) / perUnit;
  }

  // Elements are kept whole, or not at all, by where their centres are.
  setPart() {
    const { the, model } = this, axis = parseInt(the.cut.value), level = parseFloat(the.level.value);
    const sign = the.cut.value.endsWith("<") ? 1 : -1, isCut = !Number.isNaN(axis + level);
    const isShown = [true, ...this.isShown.map((box) => box.checked)];
    const keeps = ({ group, centre }) => isShown[group] && (!isCut || sign * (centre[axis] - level) <= 1e-6 * model.size);
    this.scene.part = model.visiblePart(keeps);
    this.redraw();
  }

  read(thing) {
    const advice = make("p", { className: "note" }, "Point at a node or element to read it. Click to keep it.");
    this.the.reading.replaceChildren(...(thing ? readingOf(this.model, thing, this.loadCase) : [advice]));
  }

  say(words) {
    this.the.reading.replaceChildren(make("p", { className: "left-out" }, words));
  }

  // Marks a thing. If it is out of sight the whole model is shown, and then cut just above it if need be.
  find(thing) {
    const { scene, model } = this;
    const isSeen = () => (scene.draw(1), scene.sees(thing));
    scene.picked = thing;
    if (!thing.group && !model.used[thing.number - 1]) {
      scene.picked = null;
      this.say(`Node ${thing.number} is not drawn: it is on no element, or only gives a direction.`);
      return this.redraw();
    }
    if (!isSeen()) {
      for (const { group } of thing.elements ?? [thing]) this.isShown[group - 1].checked = true;
      scene.look(model.looking);
      this.setCut("");
      if (!isSeen()) {
        const levels = (thing.elements?.length ? thing.elements : [thing]).map(({ centre }) => centre[model.up]);
        this.setCut(`${model.up}<`, this.rounded(Math.max(thing.centre[model.up], Math.min(...levels))));
      }
    }
    this.read(thing);
    this.redraw();
  }

  // Follows a link from the page. All but the problem are optional.
  follow({ problem, loadCase, colour, mode, group, number }, from) {
    const { the } = this, at = this.data.models.findIndex(({ problems }) => problems.includes(problem));
    if (at !== the.model.selectedIndex) {
      the.model.selectedIndex = at;
      this.setModel();
    }
    const { cases, modes } = this.model, own = cases.findIndex((one) => one.problem === problem && one.number === loadCase);
    if (own >= 0) the.case.value = own;
    const hasMode = modes.some((one) => one.number === mode);
    the.mode.value = hasMode ? mode : "";
    this.setCase(mode ? "" : colour);
    this.setMode();
    this.section.scrollIntoView();
    Object.assign(the.back, { hidden: false, onclick: () => from.scrollIntoView({ block: "center" }) });
    const thing = this.model.thing(group, number);
    if (thing) this.find(thing);
    if (mode && !hasMode) this.say(`The view does not hold mode ${mode}.`);
    if (loadCase && own < 0) this.say(`The view does not hold load case ${loadCase} of problem ${problem}.`);
  }

  redraw() {
    this.canvas.setAttribute("aria-busy", "true");
    this.frame ??= requestAnimationFrame((time) => this.draw(time));
  }

  draw(time) {
    const { scene } = this, isSwinging = scene.shape && this.isPlaying && this.isOnScreen;
    this.frame = null;
    scene.swing = this.the.swing.value * this.model.size * (isSwinging ? Math.sin((2 * Math.PI * time) / PERIOD) : 1);
    const isCoarse = this.isSlow && (isSwinging || time < this.movesUntil), start = performance.now();
    if (this.canvas.clientWidth) scene.draw(isCoarse ? 1 : 2);
    if (!isCoarse) this.isSlow = performance.now() - start > SLOW;
    if (isSwinging || isCoarse) this.redraw();
    else this.canvas.setAttribute("aria-busy", "false");
  }

  // After a change that is likely to be one of many.
  moved() {
    this.movesUntil = performance.now() + 200;
    this.redraw();
  }

  listenToControls() {
    const { the } = this;
    the.model.onchange = () => this.setModel();
    the.mode.onchange = () => this.setMode();
    the.case.onchange = () => this.setCase();
    the.colour.onchange = () => this.setColour();
    the.cut.onchange = () => this.setCut(the.cut.value);
    the.groups.onchange = () => this.setPart();
    the.swing.oninput = () => this.moved();
    the.level.oninput = () => {
      the.slider.value = the.level.value;
      this.setPart();
    };
    the.slider.oninput = () => {
      the.level.value = this.rounded(Number(the.slider.value));
      this.moved();
      this.setPart();
    };
    the.play.onclick = () => {
      this.isPlaying = !this.isPlaying;
      this.setMode();
    };
    the.number.onkeydown = ({ key }) => {
      if (key !== "Enter") return;
      const thing = this.model.thing(Number(the.kind.value), Number(the.number.value));
      if (thing) this.find(thing);
      else this.say(`There is no ${the.kind.selectedOptions[0].text} ${the.number.value}.`);
    };
    the.looks.onclick = ({ target: { dataset } }) => {
      const { scene, model } = this, axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
      if (dataset.zoom) scene.magnify(Number(dataset.zoom));
      else if (dataset.along === "") scene.look(model.oblique);
      else if (dataset.along) {
        // From the side that the oblique view sees, and from above with its first level axis to the right.
        const axis = Number(dataset.along), toward = axes[axis].map((value) => value * Math.sign(model.oblique[2][axis]));
        const right = axis === model.up ? axes[axis === 0 ? 1 : 0] : cross(axes[model.up], toward);
        scene.look([right, cross(toward, right), toward]);
      }
      this.redraw();
    };
  }

  listenToPointer() {
    const { canvas } = this;
    let drag = null;
    const thingAt = (event) => this.scene.thingAt(event.offsetX, event.offsetY);
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onpointerdown = (event) => {
      if (!event.isPrimary) return;
      drag = { x: event.clientX, y: event.clientY, distance: 0, pans: event.shiftKey || event.button > 0 };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!event.isPrimary) return;
      if (!drag) return this.read(thingAt(event) ?? this.scene.picked);
      const across = event.clientX - drag.x, down = event.clientY - drag.y;
      Object.assign(drag, { x: event.clientX, y: event.clientY, distance: drag.distance + Math.hypot(across, down) });
      this.scene[drag.pans ? "pan" : "turn"](across, down);
      this.moved();
    };
    canvas.onpointerup = (event) => {
      if (drag?.distance < 4) this.read((this.scene.picked = thingAt(event)));
      drag = null;
      this.redraw();
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = () => this.read(this.scene.picked);
    // Until the view is clicked, the wheel scrolls the page past it.
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      const factor = Math.exp(-Math.max(-100, Math.min(100, event.deltaY * (event.deltaMode ? 30 : 1))) / 400);
      this.scene.magnify(factor, event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
      this.moved();
    };
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
      const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || !(step || factor)) return;
      event.preventDefault();
      if (step) this.scene[event.shiftKey ? "pan" : "turn"](...step);
      else this.scene.magnify(factor);
      this.moved();
    };
  }
}

// What a cell of a table stands for. tables.py says what its rows are, and its headings say the rest.
function linkOf(cell, types) {
  const table = cell.closest("table"), { group, kind } = JSON.parse(table.dataset.rows);
  const headings = [...table.tHead.rows[0].cells].map((heading) => heading.textContent);
  const under = (heading) => cell.parentNode.cells[headings.indexOf(heading)]?.textContent.trim();
  const problem = Number(table.closest("[data-problem]").dataset.problem);
  if (group === null) return { problem, mode: Number(under("mode")), group: 0, number: Number(under("node")) };
  const link = { problem, group, number: Number(under(headings[0])) };
  if (!kind) return link;
  const columns = types[kind].columns.filter(([, heading]) => heading === headings[cell.cellIndex]);
  const [name] = columns.at(under("end") === "J" ? -1 : 0) ?? [];
  return { ...link, loadCase: Number(under("load case")), colour: name && `${kind} ${name}` };
}

// A browser that cannot unpack the data keeps the fixed pictures, as does one that runs no script.
async function openViewer(section) {
  if (!window.DecompressionStream) return;
  const packed = atob(section.dataset.models), bytes = new Uint8Array(packed.length);
  for (let at = 0; at < packed.length; at++) bytes[at] = packed.charCodeAt(at);
  const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
  document.body.classList.add("has-view");
  const viewer = new Viewer(section, data);
  let waiting;
  document.addEventListener("click", ({ target, detail }) => {
    const governing = target.closest("[data-find]"), cell = target.closest("table[data-rows] td");
    clearTimeout(waiting);
    if (detail > 1 || !getSelection().isCollapsed || !(governing || cell)) return; // a value may be being copied
    const link = governing ? JSON.parse(governing.dataset.find) : linkOf(cell, data.types);
    waiting = setTimeout(() => viewer.follow(link, target), DOUBLE_CLICK);
  });
}

openViewer(document.getElementById("view"));
