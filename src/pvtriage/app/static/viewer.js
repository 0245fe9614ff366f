// A picture that can be zoomed and panned. A `tool` draws over it, and may take the pointer.

import { h } from "./dom.js";

const pictures = new Map();

/** The last few are kept, so that a module that was fetched ahead appears at once. */
export function loadPicture(address) {
  if (!pictures.has(address)) {
    const loading = fetch(address).then(async (response) => {
      if (!response.ok) throw new Error((await response.json()).error);
      return createImageBitmap(await response.blob());
    });
    loading.catch(() => pictures.delete(address));
    pictures.set(address, loading);
    if (pictures.size > 12) pictures.delete(pictures.keys().next().value);
  }
  return pictures.get(address);
}

export class Viewer {
  canvas = h("canvas.viewer");
  picture = null;
  contrast = 1;
  tool = {};
  #scale = 1; // CSS pixels for one of the picture's
  #middle = [0, 0];
  #box = null; // that is kept in view, until the person zooms or pans
  #isDue = false;

  constructor() {
    new ResizeObserver(() => (this.#box ? this.show(this.#box) : this.draw())).observe(this.canvas);
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 400), this.#at(event));
    }, { passive: false });
    this.canvas.onpointerdown = (event) => this.#drag(event);
  }

  get filter() {
    // About the grey of a lit cell, and not the middle grey.
    return this.contrast === 1 ? "none" : `brightness(0.75) contrast(${this.contrast}) brightness(1.2)`;
  }

  show(box = [0, 0, this.picture.width, this.picture.height]) {
    const [left, top, right, bottom] = (this.#box = box);
    this.#scale = 0.97 * Math.min(this.canvas.clientWidth / (right - left), this.canvas.clientHeight / (bottom - top));
    this.#middle = [(left + right) / 2, (top + bottom) / 2];
    this.draw();
  }

  zoom(factor, around = this.#middle) {
    const scale = Math.min(Math.max(this.#scale * factor, 0.02), 16);
    this.#middle = this.#middle.map((value, at) => around[at] + ((value - around[at]) * this.#scale) / scale);
    [this.#scale, this.#box] = [scale, null];
    this.draw();
  }

  /** Pans only if the box is out of sight. */
  reveal([left, top, right, bottom]) {
    const reach = [this.canvas.clientWidth, this.canvas.clientHeight].map((side) => side / 2 / this.#scale);
    const [low, high] = [[left, top], [right, bottom]];
    if (this.#middle.some((value, at) => low[at] < value - reach[at] || high[at] > value + reach[at])) {
      [this.#middle, this.#box] = [[(left + right) / 2, (top + bottom) / 2], null];
    }
    this.draw();
  }

  draw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      const { canvas } = this;
      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
      if (!this.picture) return;
      const context = canvas.getContext("2d");
      context.translate(canvas.width / 2, canvas.height / 2);
      context.scale(this.#scale * devicePixelRatio, this.#scale * devicePixelRatio);
      context.translate(-this.#middle[0], -this.#middle[1]);
      context.imageSmoothingQuality = "medium";
      context.filter = this.filter;
      context.drawImage(this.picture, 0, 0);
      context.filter = "none";
      this.tool.draw?.(context, 1 / this.#scale);
    });
  }

  #at({ offsetX, offsetY }) {
    const { clientWidth, clientHeight } = this.canvas;
    return [offsetX - clientWidth / 2, offsetY - clientHeight / 2].map((value, at) => this.#middle[at] + value / this.#scale);
  }

  /** `tool.grab` may return what follows the drag. Else it pans, and without a move it is a click. */
  #drag(down) {
    const start = this.#at(down);
    const held = down.button === 0 && !down.shiftKey && this.tool.grab?.(start, 1 / this.#scale);
    let hasMoved = false;
    this.canvas.setPointerCapture(down.pointerId);
    this.canvas.onpointermove = (event) => {
      const point = this.#at(event);
      hasMoved ||= Math.hypot(event.offsetX - down.offsetX, event.offsetY - down.offsetY) > 4;
      if (held) held.move(point);
      else if (hasMoved) [this.#middle, this.#box] = [this.#middle.map((value, at) => value + start[at] - point[at]), null];
      this.draw();
    };
    this.canvas.onlostpointercapture = () => {
      this.canvas.onpointermove = null;
      if (held) held.end?.();
      else if (!hasMoved) this.tool.click?.(start);
    };
  }
}
