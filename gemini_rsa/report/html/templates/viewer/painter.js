// A depth buffer on a plain canvas, as raster.py and shading.py have for the fixed pictures. It needs no graphics card.
// Points are (x, y, depth) in the canvas's pixels, and depth rises toward the eye. A colour is [red, green, blue].

const LIGHT = [-0.35, -0.65, 0.68];
const DARKEST_SHADE = 0.74;
const MESH_INK = 0.8, OUTLINE_INK = 0.45;
const FOLD = Math.cos((35 * Math.PI) / 180); // faces that meet at a sharper angle have an outline between them
const STEP = 4; // and so have those of which one stands this far before the other

class Painter {
  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d", { willReadFrequently: true }); // which keeps it off the graphics card
  }

  // `density` is the pixels to one of the page's.
  clear(width, height, density) {
    const columns = Math.max(1, Math.round(width * density)), rows = Math.max(1, Math.round(height * density));
    if (columns !== this.columns || rows !== this.rows) {
      Object.assign(this.canvas, { width: columns, height: rows });
      Object.assign(this, { columns, rows, image: new ImageData(columns, rows) });
      [this.depth, this.lineDepth] = [0, 1].map(() => new Float32Array(columns * rows));
      [this.triangleAt, this.lineAt] = [0, 1].map(() => new Int32Array(columns * rows));
    }
    this.density = density;
    this.image.data.fill(255);
    for (const buffer of [this.depth, this.lineDepth]) buffer.fill(-Infinity);
    for (const buffer of [this.triangleAt, this.lineAt]) buffer.fill(-1);
  }

  // `colourOf` gives a face's colour. With `contours`, the colour follows values at the points instead.
  faces({ faces, triangles }, points, colourOf, contours, hasMesh) {
    const count = triangles.length / 4, slopes = new Float64Array(3 * count);
    const levels = contours && new Float64Array(3 * count);
    for (let at = 0; at < count; at++) {
      const a = triangles[4 * at], b = triangles[4 * at + 1], c = triangles[4 * at + 2];
      if (!planeThrough(points, a, b, c, points[3 * a + 2], points[3 * b + 2], points[3 * c + 2], slopes, at)) continue;
      if (faces[triangles[4 * at + 3]].element.isSolid) slopes[3 * at + 2] -= 0.1; // a surface on a solid is seen
      if (contours) planeThrough(points, a, b, c, contours.values[a], contours.values[b], contours.values[c], levels, at);
      this.fill(at, points, 3 * a, 3 * b, 3 * c, slopes);
    }
    const normals = normalsOf(faces, points), colours = faces.map(colourOf);
    const { columns, rows, depth, triangleAt, image: { data } } = this;
    const inkBetween = (pixel, next, direction) => {
      const one = triangleAt[pixel], other = triangleAt[next];
      if (one === other) return 1;
      if (one < 0 || other < 0) return OUTLINE_INK;
      const i = 3 * triangles[4 * one + 3], j = 3 * triangles[4 * other + 3], rise = depth[next] - depth[pixel];
      if (i === j) return 1;
      const step = Math.min(Math.abs(rise - slopes[3 * one + direction]), Math.abs(rise - slopes[3 * other + direction]));
      const cosine = normals[i] * normals[j] + normals[i + 1] * normals[j + 1] + normals[i + 2] * normals[j + 2];
      return step > STEP || Math.abs(cosine) < FOLD ? OUTLINE_INK : hasMesh ? MESH_INK : 1;
    };
    for (let y = 0; count && y < rows - 1; y++) {
      for (let x = 0, pixel = y * columns; x < columns - 1; x++, pixel++) {
        const at = triangleAt[pixel];
        const ink = Math.min(inkBetween(pixel, pixel + 1, 0), inkBetween(pixel, pixel + columns, 1));
        if (at < 0) {
          if (ink < 1) data.fill(200 * ink, 4 * pixel, 4 * pixel + 3);
          continue;
        }
        const face = triangles[4 * at + 3];
        const lit = normals[3 * face] * LIGHT[0] + normals[3 * face + 1] * LIGHT[1] + normals[3 * face + 2] * LIGHT[2];
        const shade = ink * (DARKEST_SHADE + (1 - DARKEST_SHADE) * Math.max(lit, 0));
        const colour = contours ? contours.colourAt(levels[3 * at] * x + levels[3 * at + 1] * y + levels[3 * at + 2]) : colours[face];
        for (let part = 0; part < 3; part++) data[4 * pixel + part] = colour[part] * shade;
      }
    }
  }

  // The triangle takes the pixels at which it is the nearest so far.
  fill(triangle, points, top, middle, bottom, slopes) {
    if (points[top + 1] > points[middle + 1]) [top, middle] = [middle, top];
    if (points[middle + 1] > points[bottom + 1]) [middle, bottom] = [bottom, middle];
    if (points[top + 1] > points[middle + 1]) [top, middle] = [middle, top];
    const { columns, rows, depth, triangleAt } = this;
    const perX = slopes[3 * triangle], perY = slopes[3 * triangle + 1], atOrigin = slopes[3 * triangle + 2];
    for (let y = Math.max(0, Math.ceil(points[top + 1])); y < Math.min(rows, points[bottom + 1]); y++) {
      const one = crossing(points, top, bottom, y);
      const other = y < points[middle + 1] ? crossing(points, top, middle, y) : crossing(points, middle, bottom, y);
      const end = Math.min(columns, Math.max(one, other));
      for (let x = Math.max(0, Math.ceil(Math.min(one, other))); x < end; x++) {
        const pixel = y * columns + x, here = Math.fround(perX * x + perY * y + atOrigin);
        if (here >= depth[pixel]) {
          depth[pixel] = here;
          triangleAt[pixel] = triangle;
        }
      }
    }
  }

  // Whether a point is before the faces at its own pixel or at a neighbour, as one on a sloping face must be.
  shows(x, y, depth) {
    const column = Math.round(x), row = Math.round(y), { columns } = this;
    if (column < 1 || row < 1 || column >= columns - 1 || row >= this.rows - 1) return false;
    for (let pixel = (row - 1) * columns + column, end = pixel + 3 * columns; pixel < end; pixel += columns) {
      if (depth + 1 >= Math.min(this.depth[pixel - 1], this.depth[pixel], this.depth[pixel + 1])) return true;
    }
    return false;
  }

  // From point a to point b. `colourAt` takes the share of the way along.
  line(line, points, a, b, width, colourAt, throughFaces) {
    const { columns, rows, lineDepth, lineAt, image: { data } } = this;
    const x0 = points[3 * a], y0 = points[3 * a + 1], z0 = points[3 * a + 2];
    const dx = points[3 * b] - x0, dy = points[3 * b + 1] - y0, dz = points[3 * b + 2] - z0;
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1)), side = Math.max(1, Math.round(width * this.density));
    // Only the stretch that is on the canvas, or a line seen from very near would take for ever.
    const within = (start, change, end) => (change ? [-start / change, (end - start) / change].sort((p, q) => p - q) : [0, 1]);
    const across = within(x0, dx, columns), down = within(y0, dy, rows);
    const last = Math.min(1, across[1], down[1]) * steps;
    for (let step = Math.ceil(Math.max(0, across[0], down[0]) * steps); step <= last; step++) {
      const share = step / steps, x = x0 + share * dx, y = y0 + share * dy, depth = z0 + share * dz;
      if (!throughFaces && !this.shows(x, y, depth)) continue;
      const colour = colourAt(share), left = Math.round(x - (side - 1) / 2), top = Math.round(y - (side - 1) / 2);
      for (let row = Math.max(0, top); row < Math.min(rows, top + side); row++) {
        for (let column = Math.max(0, left); column < Math.min(columns, left + side); column++) {
          const pixel = row * columns + column;
          if (depth < lineDepth[pixel]) continue;
          lineDepth[pixel] = depth;
          lineAt[pixel] = line;
          for (let part = 0; part < 3; part++) data[4 * pixel + part] = colour[part];
        }
      }
    }
  }

  // The line nearest to a point, within a reach, and the triangle at it. Each is -1 if there is none.
  under(x, y, reach) {
    const { columns, rows } = this, column = Math.round(x), row = Math.round(y);
    let line = -1, nearest = reach;
    for (let down = Math.max(0, Math.ceil(y - reach)); down < Math.min(rows, y + reach); down++) {
      for (let across = Math.max(0, Math.ceil(x - reach)); across < Math.min(columns, x + reach); across++) {
        const here = this.lineAt[down * columns + across], distance = Math.hypot(across - x, down - y);
        if (here >= 0 && distance < nearest) [line, nearest] = [here, distance];
      }
    }
    const isInside = column >= 0 && column < columns && row >= 0 && row < rows;
    return { line, triangle: isInside ? this.triangleAt[row * columns + column] : -1 };
  }

  // Shows the faces and lines, and gives the context for marks over them, in the page's pixels.
  finish() {
    this.context.putImageData(this.image, 0, 0);
    this.context.setTransform(this.density, 0, 0, this.density, 0, 0);
    return this.context;
  }
}

function crossing(points, start, end, y) {
  return points[start] + ((points[end] - points[start]) * (y - points[start + 1])) / (points[end + 1] - points[start + 1]);
}

// Stores p, q and r of the plane p x + q y + r through values at three points. False if they are seen in a line.
function planeThrough(points, a, b, c, atA, atB, atC, planes, row) {
  const x = points[3 * a], y = points[3 * a + 1];
  const xB = points[3 * b] - x, yB = points[3 * b + 1] - y, xC = points[3 * c] - x, yC = points[3 * c + 1] - y;
  const area = xB * yC - xC * yB;
  if (Math.abs(area) < 1e-6) return false;
  const perX = (planes[3 * row] = ((atB - atA) * yC - (atC - atA) * yB) / area);
  const perY = (planes[3 * row + 1] = ((atC - atA) * xB - (atB - atA) * xC) / area);
  planes[3 * row + 2] = atA - perX * x - perY * y;
  return true;
}

// Unit vectors toward the eye, from each face's diagonals.
function normalsOf(faces, points) {
  const normals = new Float64Array(3 * faces.length);
  const between = (a, b) => [points[3 * b] - points[3 * a], points[3 * b + 1] - points[3 * a + 1], points[3 * b + 2] - points[3 * a + 2]];
  for (let at = 0; at < faces.length; at++) {
    const { ring } = faces[at], normal = cross(between(ring[0], ring[4]), between(ring[2], ring[6]));
    const length = (Math.sqrt(dot(normal, normal)) || 1) * (normal[2] < 0 ? -1 : 1);
    for (let axis = 0; axis < 3; axis++) normals[3 * at + axis] = normal[axis] / length;
  }
  return normals;
}
