// Turns mouse, touch and keyboard input on the map into calls that pan it, zoom it or select a station.

const DRAG_PIXELS = 5;
const KEY_PIXELS = 60;
const ZOOM_STEP = 1.6;

/** @type {Record<string, (map: Page.MapControls) => void>} */
const KEYS = {
  ArrowLeft: (map) => map.pan(KEY_PIXELS, 0),
  ArrowRight: (map) => map.pan(-KEY_PIXELS, 0),
  ArrowUp: (map) => map.pan(0, KEY_PIXELS),
  ArrowDown: (map) => map.pan(0, -KEY_PIXELS),
  '+': (map) => map.zoom(ZOOM_STEP),
  '=': (map) => map.zoom(ZOOM_STEP),
  '-': (map) => map.zoom(1 / ZOOM_STEP),
  0: (map) => map.fit(),
  Home: (map) => map.fit(),
  n: (map) => map.step(1),
  p: (map) => map.step(-1),
  Enter: (map) => map.open(),
  Escape: (map) => map.choose(null),
};

/**
 * Performs the action of a key. The map's buttons use it.
 * @param {string} key
 * @param {Page.MapControls} map
 */
export const press = (key, map) => KEYS[key](map);

/**
 * The midpoint of the first two pointers, and the distance between them.
 * @param {Map<number, Page.Point>} pointers
 */
function middleAndSpread(pointers) {
  const [a, b = a] = pointers.values();
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, spread: Math.hypot(a.x - b.x, a.y - b.y) };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Page.MapControls} map
 */
export function listen(canvas, map) {
  /** @type {Map<number, Page.Point>} */
  const pointers = new Map();
  /** @param {MouseEvent} mouseEvent */
  const at = ({ offsetX, offsetY }) => ({ x: offsetX, y: offsetY });
  let draggedPixels = 0;

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, at(event));
    draggedPixels = pointers.size > 1 ? Infinity : 0;
  });
  canvas.addEventListener('pointermove', (event) => {
    if (!pointers.has(event.pointerId)) {
      map.hover(at(event));
      return;
    }
    const before = middleAndSpread(pointers);
    pointers.set(event.pointerId, at(event));
    const after = middleAndSpread(pointers);
    draggedPixels += Math.hypot(after.x - before.x, after.y - before.y);
    if (draggedPixels < DRAG_PIXELS) return;
    map.pan(after.x - before.x, after.y - before.y);
    if (before.spread > 0 && after.spread > 0) map.zoom(after.spread / before.spread, after.x, after.y);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && draggedPixels < DRAG_PIXELS)
      map.tap(at(event), event.pointerType === 'mouse');
  });
  canvas.addEventListener('pointercancel', ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'mouse' && map.hover(null));
  canvas.addEventListener('dblclick', ({ offsetX, offsetY }) => map.zoom(2, offsetX, offsetY));
  // The wheel scrolls the page unless the map has the focus. Browsers report a touchpad pinch as Ctrl + wheel.
  canvas.addEventListener(
    'wheel',
    (event) => {
      if (!event.ctrlKey && document.activeElement !== canvas) return;
      event.preventDefault();
      map.zoom(
        ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / (event.deltaMode === 0 ? 100 : 3))),
        event.offsetX,
        event.offsetY,
      );
    },
    { passive: false },
  );
  canvas.addEventListener('keydown', (event) => {
    const action = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(map);
  });
}
