// A model as viewer.py describes it: its elements, the faces that can be seen, and their results.
// A "thing" is a node or an element. Both have a group, which is 0 for a node, a number, and a centre.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const largestOf = (values) => values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);

class Model {
  constructor(described, { types, ringTriangles, freedoms }) {
    Object.assign(this, described, { types, ringTriangles, freedoms });
    this.xyz = Float64Array.from(described.xyz.split(" "));
    this.pointCount = this.xyz.length / 3;
    this.nodes = this.used.map((_, at) => ({ group: 0, number: at + 1, centre: this.point(at), elements: [] }));
    this.faces = [];
    const ofSolids = new Map();
    for (const [at, group] of this.groups.entries()) {
      group.elements = [];
      for (const block of group.blocks) this.addElements(at + 1, block, ofSolids);
    }
    this.lines = described.lines.map(([group, number, ...points]) => {
      const element = this.thing(group, number);
      Object.assign(element, { points, isSpring: element.nodes.length === 1 });
      if (points.length > 2) element.centre = this.point(points[points.length >> 1]);
      return element;
    });
    const inUse = this.nodes.filter((_, at) => this.used[at]).map((node) => node.centre);
    this.held = [...inUse, ...this.lines.flatMap((line) => line.points.slice(1).map((at) => this.point(at)))];
    this.low = [0, 1, 2].map((axis) => inUse.reduce((least, xyz) => Math.min(least, xyz[axis]), Infinity));
    this.high = [0, 1, 2].map((axis) => inUse.reduce((most, xyz) => Math.max(most, xyz[axis]), -Infinity));
    this.size = Math.max(...this.high.map((high, axis) => high - this.low[axis])) || 1;
  }

  point(at) {
    return [this.xyz[3 * at], this.xyz[3 * at + 1], this.xyz[3 * at + 2]];
  }

  thing(group, number) {
    return (group ? this.groups[group - 1]?.elements : this.nodes)?.[number - 1];
  }

  nameOf({ group, number }) {
    return group ? `group ${group}, ${this.groups[group - 1].noun} ${number}` : `node ${number}`;
  }

  // A face that two solids share is seen only when one of them is hidden, so each knows what lies against it.
  addElements(group, { elements, nodes, rings }, ofSolids) {
    for (const [row, number] of elements.entries()) {
      const distinct = [...new Set(nodes[row])];
      const centre = [0, 1, 2].map((axis) => distinct.reduce((sum, at) => sum + this.xyz[3 * at + axis], 0) / distinct.length);
      const element = { group, number, centre, nodes: distinct, faces: [], isSolid: rings.length > 1 };
      this.groups[group - 1].elements[number - 1] = element;
      for (const at of distinct) this.nodes[at].elements.push(element);
      for (const places of rings) {
        const face = { element, ring: places.map((place) => nodes[row][place]), against: null };
        if (element.isSolid) {
          const key = [...new Set(face.ring.filter((_, at) => at % 2 === 0))].sort().join();
          const other = ofSolids.get(key);
          if (other) [face.against, other.against] = [other.element, element];
          else ofSolids.set(key, face);
        }
        element.faces.push(face);
        this.faces.push(face);
      }
    }
  }

  // What is left to draw when only the things that pass `keeps` are shown.
  visiblePart(keeps) {
    const faces = this.faces.filter((face) => keeps(face.element) && !(face.against && keeps(face.against)));
    const triangles = []; // three points and a face for each
    for (const [at, { ring }] of faces.entries()) {
      for (const places of this.ringTriangles) {
        const a = ring[places[0]], b = ring[places[1]], c = ring[places[2]];
        if (a !== b && b !== c && c !== a) triangles.push(a, b, c, at);
      }
    }
    const hasNode = this.nodes.map((node, at) => this.used[at] && (node.elements.length ? node.elements.some(keeps) : keeps(node)));
    return { faces, triangles: Int32Array.from(triangles), lines: this.lines.filter(keeps), hasNode };
  }

  // Each point's movement in a mode, and its length. The largest is 1.
  shapeOf(mode) {
    const moves = new Float64Array(this.xyz.length);
    for (const [axis, steps] of mode.steps.entries()) {
      for (let at = 0, sum = 0; at < steps.length; at++) moves[3 * at + axis] = sum += steps[at];
    }
    const lengths = Float64Array.from({ length: this.pointCount }, (_, at) => Math.hypot(...moves.subarray(3 * at, 3 * at + 3)));
    const largest = largestOf(lengths) || 1;
    return { moves: moves.map((move) => move / largest), lengths: lengths.map((length) => length / largest) };
  }

  // The values of a column as the report's tables print them.
  textsOf(table, column) {
    table.texts ??= [];
    return (table.texts[column] ??= table.columns[column].split(" "));
  }

  // What a case can be coloured by: each measure over all its tables, and then each column of each kind of table.
  choicesIn(loadCase) {
    const measures = new Map(), columns = new Map();
    for (const table of loadCase?.tables ?? []) {
      const type = this.types[table.kind];
      for (const [column, [name, , measure]] of type.columns.entries()) {
        const key = `${table.kind} ${name}`;
        if (!columns.has(key)) {
          const label = measure ? `${name} (${measure.toLowerCase()})` : name;
          columns.set(key, { key, heading: type.title, name: label, title: `${type.title}: ${name}`, sources: [] });
        }
        columns.get(key).sources.push([table, column]);
        if (measure && !measures.has(measure)) {
          const title = `${measure}, largest component`;
          measures.set(measure, { key: measure, heading: "Largest component", name: measure, title, isMagnitude: true, sources: [] });
        }
        measures.get(measure)?.sources.push([table, column]);
      }
    }
    return [...measures.values(), ...columns.values()];
  }

  // For each thing, its value of largest magnitude over the choice's columns and its own points.
  valuesOf(choice) {
    const values = new Map();
    let peak = null;
    for (const [table, column] of choice.sources) {
      for (const [row, text] of this.textsOf(table, column).entries()) {
        const thing = this.thing(table.group, table.ids[row]), value = Number(text), size = Math.abs(value);
        if (!(Math.abs(values.get(thing)) >= size)) values.set(thing, choice.isMagnitude ? size : value);
        if (size > (peak?.size ?? 0)) peak = { thing, size, text, column: this.types[table.kind].columns[column][0] };
      }
    }
    return { values, peak };
  }

  // The nodes' values at every point: inside a member they vary in a straight line.
  atPoints(values) {
    const found = Float64Array.from({ length: this.pointCount }, (_, at) => values.get(this.nodes[at]) ?? 0);
    for (const { points } of this.lines) {
      const start = found[points[0]], rise = (found[points.at(-1)] - start) / (points.length - 1);
      for (let at = 1; at < points.length - 1; at++) found[points[at]] = start + rise * at;
    }
    return found;
  }
}
