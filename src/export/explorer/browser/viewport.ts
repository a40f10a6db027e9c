import type { Rectangle } from './layout.js';

const MARGIN = 36;
const [SMALLEST, LARGEST] = [0.08, 2];
/** A press that moves less than this many pixels is a click. */
const DRAG = 4;

/** Pans and zooms `world` inside `frame`. */
export class Viewport {
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor(
    private readonly frame: HTMLElement,
    private readonly world: HTMLElement,
  ) {
    frame.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    frame.addEventListener('pointerdown', (event) => this.onPress(event));
  }

  /** Shows all of `bounds`; or, if that would be smaller than `readable`, as much as fits around `centre`. */
  fit(bounds: Rectangle, readable = SMALLEST, centre = bounds): void {
    const { clientWidth, clientHeight } = this.frame;
    const whole = Math.min((clientWidth - 2 * MARGIN) / bounds.width, (clientHeight - 2 * MARGIN) / bounds.height);
    this.scale = Math.min(Math.max(whole, readable), 1.1);
    const along = (room: number, size: number, point: number): number => {
      const spare = room - size * this.scale;
      return spare >= 2 * MARGIN
        ? spare / 2
        : Math.min(MARGIN, Math.max(spare - MARGIN, room / 2 - point * this.scale));
    };
    this.moveTo(
      along(clientWidth, bounds.width, centre.x + centre.width / 2),
      along(clientHeight, bounds.height, centre.y + centre.height / 2),
    );
  }

  /** Pans just far enough to bring it into view. */
  reveal({ x, y, width, height }: Rectangle): void {
    const along = (offset: number, room: number, start: number, size: number): number =>
      Math.max(MARGIN - start * this.scale, Math.min(offset, room - MARGIN - (start + size) * this.scale));
    this.moveTo(along(this.x, this.frame.clientWidth, x, width), along(this.y, this.frame.clientHeight, y, height));
  }

  zoom(factor: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const ratio = Math.min(Math.max(this.scale * factor, SMALLEST), LARGEST) / this.scale;
    this.scale *= ratio;
    this.moveTo(x - (x - this.x) * ratio, y - (y - this.y) * ratio);
  }

  private moveTo(x: number, y: number): void {
    [this.x, this.y] = [x, y];
    this.world.style.transform = `translate(${x}px, ${y}px) scale(${this.scale})`;
  }

  /** A pinch arrives as a wheel with Ctrl held. */
  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    if (!event.ctrlKey && !event.metaKey) return this.moveTo(this.x - event.deltaX, this.y - event.deltaY);
    const { left, top } = this.frame.getBoundingClientRect();
    this.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 100), event.clientX - left, event.clientY - top);
  }

  private onPress(press: PointerEvent): void {
    if (press.button !== 0) return;
    const [x, y] = [this.x, this.y];
    const released = new AbortController();
    const onMove = ({ clientX, clientY }: PointerEvent): void => {
      const [right, down] = [clientX - press.clientX, clientY - press.clientY];
      if (Math.hypot(right, down) < DRAG) return;
      // With the pointer captured, letting go is no click on the row where the drag began.
      this.frame.setPointerCapture(press.pointerId);
      this.moveTo(x + right, y + down);
    };
    addEventListener('pointermove', onMove, { signal: released.signal });
    for (const end of ['pointerup', 'pointercancel'])
      addEventListener(end, () => released.abort(), { signal: released.signal });
  }
}
