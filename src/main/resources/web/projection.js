// The map's projection. It is equirectangular, true to scale at the centre of the view, and wraps at the date line.

export const KILOMETERS_PER_DEGREE = 111.2;

const RADIANS = Math.PI / 180;
const MOST_PIXELS_PER_DEGREE = 6000;
/** The least extent of a fitted view, so that a single station is shown with enough coastline to place it. */
const LEAST_FITTED_DEGREES = 4;
/** Longitudes are not compressed further beyond this latitude, or a view near a pole would span the whole world. */
const MOST_TRUE_LATITUDE = 70;
const MARGIN_PIXELS = 36;

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Brings an angle into the range from -180° to 180°.
 * @param {number} degrees
 */
export const wrap = (degrees) => degrees - 360 * Math.round(degrees / 360);

/**
 * The shortest arc that contains all longitudes: the full circle minus the widest gap between them.
 * @param {number[]} longitudes
 */
function longitudeArc(longitudes) {
  const sorted = longitudes.map(wrap).sort((a, b) => a - b);
  const holes = sorted.map((west, index) => ({ west, width: (sorted[index + 1] ?? sorted[0] + 360) - west }));
  const widest = holes.reduce((a, b) => (b.width > a.width ? b : a));
  return { middle: wrap(widest.west + widest.width / 2 + 180), width: 360 - widest.width };
}

export class Projection {
  width = 1;
  height = 1;
  longitude = 0;
  latitude = 0;
  /** Pixels for a degree of latitude. */
  scale = 1;

  /** Pixels for a degree of longitude. */
  get eastScale() {
    return this.scale * Math.cos(Math.min(Math.abs(this.latitude), MOST_TRUE_LATITUDE) * RADIANS);
  }

  /** @param {number} longitude */
  x(longitude) {
    return this.width / 2 + wrap(longitude - this.longitude) * this.eastScale;
  }

  /** @param {number} latitude */
  y(latitude) {
    return this.height / 2 - (latitude - this.latitude) * this.scale;
  }

  /**
   * Pans and zooms to show all of these places, or the whole world if there are none.
   * @param {Api.Place[]} places
   */
  fit(places) {
    const latitudes = places.length > 0 ? places.map((place) => place.latitudeDegrees) : [-60, 80];
    const arc =
      places.length > 0 ? longitudeArc(places.map((place) => place.longitudeDegrees)) : { middle: 0, width: 360 };
    const south = latitudes.reduce((a, b) => Math.min(a, b));
    const north = latitudes.reduce((a, b) => Math.max(a, b));
    // A network all around the world looks as maps do, with Greenwich in the middle.
    const [middle, width] = arc.width > 300 ? [0, 360] : [arc.middle, arc.width];
    this.longitude = middle;
    this.latitude = (south + north) / 2;
    const stretch = width > 180 ? 1 : this.eastScale / this.scale;
    this.scale = Math.min(
      (this.height - 2 * MARGIN_PIXELS) / Math.max(north - south, LEAST_FITTED_DEGREES),
      (this.width - 2 * MARGIN_PIXELS) / Math.max(width * stretch, LEAST_FITTED_DEGREES),
    );
    this.pan(0, 0);
    // Limiting the latitude may have moved the centre, which changes the east scale.
    this.scale *= Math.min(1, (this.width - MARGIN_PIXELS) / (width * this.eastScale));
    this.pan(0, 0);
  }

  /**
   * Moves the map by these pixels, and keeps the zoom and the latitude within their limits.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.scale = clamp(this.scale, Math.min(this.width / 380, this.height / 180), MOST_PIXELS_PER_DEGREE);
    this.longitude = wrap(this.longitude - right / this.eastScale);
    const furthest = Math.max(0, 90 - (this.height / 2 - MARGIN_PIXELS / 2) / this.scale);
    this.latitude = clamp(this.latitude + down / this.scale, -furthest, furthest);
  }

  /**
   * Zooms about a point of the frame.
   * @param {number} factor
   * @param {number} [x]
   * @param {number} [y]
   */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const longitude = this.longitude + (x - this.width / 2) / this.eastScale;
    const latitude = this.latitude - (y - this.height / 2) / this.scale;
    this.scale *= factor;
    this.pan(0, 0);
    this.pan(0, y - this.y(latitude));
    this.longitude = wrap(longitude - (x - this.width / 2) / this.eastScale);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} [margin]
   */
  shows(x, y, margin = 0) {
    return x >= margin && x <= this.width - margin && y >= margin && y <= this.height - margin;
  }

  /**
   * The transforms that draw a shape between two longitudes: one for each visible copy of it, 360° apart.
   * @param {number} west
   * @param {number} east
   */
  placements(west, east) {
    const reach = Math.min(180, this.width / 2 / this.eastScale);
    return [-360, 0, 360]
      .filter((turn) => east + turn >= this.longitude - reach && west + turn <= this.longitude + reach)
      .map(
        (turn) =>
          new DOMMatrix([
            this.eastScale,
            0,
            0,
            -this.scale,
            this.width / 2 + (turn - this.longitude) * this.eastScale,
            this.height / 2 + this.latitude * this.scale,
          ]),
      );
  }
}

/**
 * The outline of a circular region as [longitude, latitude] pairs. It is continuous across the date line, and is
 * closed over a pole that it contains.
 * @param {Api.Region} region
 */
export function regionOutline({ latitudeDegrees, longitudeDegrees, radiusKilometers }) {
  const reach = Math.min(89, radiusKilometers / KILOMETERS_PER_DEGREE) * RADIANS;
  const middle = clamp(latitudeDegrees, -89.9, 89.9) * RADIANS;
  /** @type {number[][]} */
  const points = [];
  for (let degrees = 0; degrees <= 360; degrees += 4) {
    const bearing = degrees * RADIANS;
    const sine = Math.sin(middle) * Math.cos(reach) + Math.cos(middle) * Math.sin(reach) * Math.cos(bearing);
    const east = Math.atan2(
      Math.sin(bearing) * Math.sin(reach) * Math.cos(middle),
      Math.cos(reach) - Math.sin(middle) * sine,
    );
    const before = points.at(-1)?.[0] ?? longitudeDegrees;
    points.push([before + wrap(longitudeDegrees + east / RADIANS - before), Math.asin(sine) / RADIANS]);
  }
  const [first, last] = [points[0][0], points[points.length - 1][0]];
  const pole = 90 * Math.sign(middle);
  return Math.abs(last - first) > 180 ? [...points, [last, pole], [first, pole]] : points;
}
