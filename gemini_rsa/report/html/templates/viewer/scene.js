// A model on the canvas: from where it is seen, in which colours, and what stands at a point.

const SHEET = getComputedStyle(document.documentElement);
const cssColour = (name) => SHEET.getPropertyValue(`--${name}`).trim();
const rgbOf = (name) => cssColour(name).match(/\w\w/g).map((pair) => parseInt(pair, 16));
const MEMBER = [70, 88, 107], NO_RESULT = [240, 242, 245], AT_REST = [205, 213, 221];
const MANY = 400; // lines or marks, from which on they are drawn small

// Equal bands from `low` to `high`, in the style sheet's colours --name1, --name2 and so on.
function bandsOf(name, count, low, high) {
  const names = Array.from({ length: count }, (_, at) => name + (at + 1)), colours = names.map(rgbOf);
  const perUnit = count / (high - low || 1);
  const colourAt = (value) => colours[Math.max(0, Math.min(count - 1, Math.floor((value - low) * perUnit)))];
  return { names, low, high, colourAt };
}

class Scene {
  // Set by the viewer: `part` from Model.visiblePart; `shape` from Model.shapeOf, and its `swing` as a length;
  // `colouring`, which has `colourAt` and the `values` of things, or of all points if it `isSmooth`; and `picked`.
  constructor(canvas, model) {
    Object.assign(this, { canvas, model, painter: new Painter(canvas), points: new Float64Array(model.xyz.length) });
    Object.assign(this, { shape: null, swing: 0, colouring: null, picked: null });
    const withFaces = [...new Set(model.faces.map((face) => face.element.group))];
    this.tintOf = new Map(withFaces.map((group, at) => [group, `tint${(at % 6) + 1}`]));
    this.look(model.looking);
  }

  // `looking` has rows for right, up and toward the eye. The whole model then fits the canvas.
  look(looking) {
    const reach = looking.map((row) => {
      const along = this.model.held.map((xyz) => dot(row, xyz));
      return [along.reduce((a, b) => Math.min(a, b)), along.reduce((a, b) => Math.max(a, b))];
    });
    const middle = reach.map(([least, most]) => (least + most) / 2);
    this.pivot = [0, 1, 2].map((axis) => dot(middle, looking.map((row) => row[axis])));
    this.extent = reach.map(([least, most]) => most - least + 0.16 * this.model.size);
    Object.assign(this, { looking, zoom: 1 });
  }

  // The page's pixels to a unit of length.
  get scale() {
    return this.zoom * Math.min(this.canvas.clientWidth / this.extent[0], this.canvas.clientHeight / this.extent[1]);
  }

  // As on a turntable: about the model's upward axis, and about the screen's horizontal.
  turn(across, down) {
    const about = (axis, angle) => (row) => {
      const side = cross(axis, row), along = dot(axis, row) * (1 - Math.cos(angle));
      return row.map((value, at) => value * Math.cos(angle) + side[at] * Math.sin(angle) + axis[at] * along);
    };
    const upward = [0, 1, 2].map((axis) => Number(axis === this.model.up));
    this.looking = this.looking.map(about(this.looking[0], -down / 150)).map(about(upward, -across / 150));
  }

  pan(across, down) {
    const [right, up] = this.looking;
    this.pivot = this.pivot.map((value, axis) => value - (across * right[axis] - down * up[axis]) / this.scale);
  }

  // The point so far from the middle of the canvas stays where it is.
  magnify(factor, across = 0, down = 0) {
    this.pan(-across, -down);
    this.zoom = Math.max(0.2, Math.min(500, this.zoom * factor));
    this.pan(across, down);
  }

  project(swing, points = this.points) {
    const { xyz } = this.model, { columns, rows, density } = this.painter, moves = this.shape?.moves;
    const scale = this.scale * density, [right, up, toward] = this.looking, offset = [0, 0, 0];
    for (let at = 0; at < xyz.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) offset[axis] = xyz[at + axis] - this.pivot[axis] + (moves ? swing * moves[at + axis] : 0);
      points[at] = columns / 2 + scale * dot(right, offset);
      points[at + 1] = rows / 2 - scale * dot(up, offset);
      points[at + 2] = scale * dot(toward, offset);
    }
    return points;
  }

  draw(density) {
    const { painter, part, colouring, model } = this;
    painter.clear(this.canvas.clientWidth, this.canvas.clientHeight, density);
    this.project(this.swing);
    const tints = new Map([...this.tintOf].map(([group, name]) => [group, rgbOf(name)]));
    const ofElements = colouring && !colouring.isSmooth;
    const colourOf = ({ element }) => (ofElements ? (this.colourOf(element) ?? NO_RESULT) : tints.get(element.group));
    // Faces that have none of a result hide nothing, so that the columns inside a building are seen.
    this.isSeenThrough = ofElements && !part.faces.some(({ element }) => colouring.values.has(element));
    painter.faces(part, this.points, colourOf, colouring?.isSmooth ? colouring : null, model.typicalLength * this.scale > 5);
    this.drawLines();
    const context = painter.finish();
    this.drawNodes(context);
    this.drawTriad(context);
    if (this.picked) this.drawPicked(context);
  }

  colourOf(thing) {
    const value = this.colouring.values.get(thing);
    return value === undefined ? null : this.colouring.colourAt(value);
  }

  drawLines() {
    const { painter, part, colouring, model } = this, thin = part.lines.length < MANY ? 1 : 0.5;
    const [green, blue] = ["green", "blue"].map(rgbOf), slaved = [216, 167, 158];
    const draw = (line, points, chain, width, colourAt) => {
      for (let at = 1; at < chain.length; at++) {
        const [a, b] = [chain[at - 1], chain[at]];
        painter.line(line, points, a, b, width * thin, (share) => colourAt(a, b, share), this.isSeenThrough);
      }
    };
    if (this.shape && !part.faces.length && thin === 1) {
      const atRest = this.project(0, new Float64Array(this.points.length));
      for (const line of part.lines) draw(-1, atRest, line.points, 1, () => AT_REST);
    }
    for (const link of model.links) {
      if (link.every((node) => part.hasNode[node])) draw(-1, this.points, link, 0.5, () => slaved);
    }
    painter.lineDepth.fill(-Infinity); // those lines only give the bearings, and hide no member
    for (const [at, line] of part.lines.entries()) {
      const own = colouring && !colouring.isSmooth && this.colourOf(line);
      if (own) draw(at, this.points, line.points, 4, () => own);
      else if (line.isSpring) draw(at, this.points, line.points, 1.5, () => green);
      else if (!colouring || colouring.isOfMode) draw(at, this.points, line.points, 2, () => (colouring ? blue : MEMBER));
      else if (!colouring.isSmooth) draw(at, this.points, line.points, 1, () => MEMBER);
      else {
        const { values, colourAt } = colouring;
        draw(at, this.points, line.points, 4, (a, b, share) => colourAt(values[a] + share * (values[b] - values[a])));
      }
    }
  }

  // Where a point is, in the page's pixels.
  placeOf(at) {
    return [this.points[3 * at] / this.painter.density, this.points[3 * at + 1] / this.painter.density];
  }

  seesNode(at) {
    const { points } = this;
    return this.part.hasNode[at] && (this.isSeenThrough || this.painter.shows(points[3 * at], points[3 * at + 1], points[3 * at + 2]));
  }

  // The marks of the picture of the model, and a coloured spot for a result that only some nodes have.
  drawNodes(context) {
    const { model, colouring } = this, size = Math.max(1.2, Math.min(4, (model.typicalLength * this.scale) / 5));
    const mark = (at, fill, trace) => {
      if (!this.seesNode(at)) return;
      context.beginPath();
      trace(...this.placeOf(at));
      context.closePath();
      context.fillStyle = fill;
      context.fill();
      context.stroke();
    };
    const spot = (radius) => (x, y) => context.arc(x, y, radius, 0, 2 * Math.PI);
    const square = (x, y) => context.rect(x - size, y - size, 2 * size, 2 * size);
    const triangle = (x, y) => [[0, -0.6], [1.2, 1.4], [-1.2, 1.4]].forEach(([u, v]) => context.lineTo(x + u * size, y + v * size));
    const ink = cssColour("ink");
    Object.assign(context, { strokeStyle: ink, lineWidth: 0.7 });
    if (model.lines.length < MANY) {
      for (const line of this.part.lines) for (const at of line.nodes) mark(at, ink, spot(1.5));
    }
    for (const master of new Set(model.links.map((link) => link[1]))) mark(master, cssColour("red"), spot(3));
    for (const at of model.supports) {
      const fixed = model.fixed[at]; // a bit for each freedom
      mark(at, (fixed & 0b111) === 0b111 ? ink : "#fff", fixed === 0b111111 ? square : triangle);
    }
    for (const thing of colouring && !colouring.isSmooth ? colouring.values.keys() : []) {
      if (!thing.group) mark(thing.number - 1, `rgb(${this.colourOf(thing)})`, spot(size + 2.5));
    }
  }

  drawTriad(context) {
    const x = 38, y = this.canvas.clientHeight - 38, [right, up] = this.looking;
    Object.assign(context, { strokeStyle: cssColour("faint"), fillStyle: cssColour("soft"), lineWidth: 1.2 });
    Object.assign(context, { font: "12px sans-serif", textAlign: "center", textBaseline: "middle" });
    for (const axis of [0, 1, 2]) {
      const length = Math.hypot(right[axis], up[axis]), reach = 22 + 8 / length;
      if (length < 0.1) continue;
      context.stroke(new Path2D(`M${x} ${y}l${22 * right[axis]} ${-22 * up[axis]}`));
      context.fillText("XYZ"[axis], x + reach * right[axis], y - reach * up[axis]);
    }
  }

  // Over everything else, and dashed if it is out of sight: the edges of its faces, and a ring unless they are large.
  drawPicked(context) {
    const { picked } = this, path = new Path2D(), own = picked.points ?? picked.nodes ?? [picked.number - 1];
    const places = (own.length > 2 && picked.points ? [own[own.length >> 1]] : own).map((at) => this.placeOf(at));
    const [x, y] = [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
    if (picked.points || places.every(([u, v]) => Math.hypot(u - x, v - y) < 11)) path.arc(x, y, 14, 0, 2 * Math.PI);
    for (const { ring } of picked.faces ?? []) path.addPath(new Path2D(`M${ring.map((at) => this.placeOf(at)).join(" ")}z`));
    context.setLineDash(this.sees(picked) ? [] : [3, 5]);
    for (const [strokeStyle, lineWidth] of [["#fff", 4.5], [cssColour("picked"), 2.5]]) {
      Object.assign(context, { strokeStyle, lineWidth, lineJoin: "round" }).stroke(path);
    }
    context.setLineDash([]);
  }

  // A node if one is near, else a member or spring, else a surface or solid. In the page's pixels.
  thingAt(x, y) {
    const { painter, part, model } = this;
    let node = null, nearest = Math.max(2, Math.min(7, (model.typicalLength * this.scale) / 5));
    for (let at = 0; at < model.nodes.length; at++) {
      const [across, down] = this.placeOf(at), distance = Math.abs(across - x) < nearest ? Math.hypot(across - x, down - y) : Infinity;
      if (distance < nearest && this.seesNode(at)) [node, nearest] = [model.nodes[at], distance];
    }
    const { line, triangle } = painter.under(x * painter.density, y * painter.density, 4 * painter.density);
    return node ?? part.lines[line] ?? part.faces[part.triangles[4 * triangle + 3]]?.element ?? null;
  }

  // Whether any of a thing was in sight when the scene was last drawn.
  sees(thing) {
    const { painter, part } = this;
    if (!thing.group) return this.seesNode(thing.number - 1);
    if (thing.points) return part.lines.includes(thing) && painter.lineAt.includes(part.lines.indexOf(thing));
    const { triangleAt } = painter, isOwn = part.faces.map((face) => face.element === thing);
    for (let pixel = 0; pixel < triangleAt.length; pixel++) {
      if (triangleAt[pixel] >= 0 && isOwn[part.triangles[4 * triangleAt[pixel] + 3]]) return true;
    }
    return false;
  }
}
