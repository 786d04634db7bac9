import { type Mat4, mat4 } from 'wgpu-matrix';

const FIELD_OF_VIEW = 0.55;
const HOME = { yaw: 0.6, pitch: 0.33, distance: 5.4 };
const KEY_TURN = 0.12;
const KEY_ZOOM = 1.15;
const TURN_PER_PIXEL = 0.008;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** Orbits the origin, by pointer, pinch or keyboard. The wheel zooms only with Ctrl, and otherwise scrolls the page. */
export class OrbitCamera {
  private yaw = HOME.yaw;
  private pitch = HOME.pitch;
  private distance = HOME.distance;
  private readonly pointers = new Map<number, { x: number; y: number }>();

  constructor(
    stage: HTMLElement,
    private readonly onMove: () => void,
  ) {
    stage.onpointerdown = (event) => {
      stage.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    };
    stage.onpointerup = stage.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    stage.onpointermove = (event) => this.drag(event);
    stage.onkeydown = (event) => this.press(event);
    stage.addEventListener(
      'wheel',
      (event) => {
        // A pinch on a touchpad arrives as a wheel with Ctrl.
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        this.move(0, 0, Math.exp(clamp(event.deltaY, -20, 20) / 120));
      },
      { passive: false },
    );
  }

  viewProjection(aspect: number): Mat4 {
    // A narrow view steps back, so that the tree's width still fits.
    const distance = this.distance / Math.min(1, aspect / 0.95);
    const level = distance * Math.cos(this.pitch);
    const eye = [level * Math.sin(this.yaw), distance * Math.sin(this.pitch), level * Math.cos(this.yaw)];
    return mat4.multiply(mat4.perspective(FIELD_OF_VIEW, aspect, 0.05, 100), mat4.lookAt(eye, [0, -0.1, 0], [0, 1, 0]));
  }

  zoom(steps: number): void {
    this.move(0, 0, KEY_ZOOM ** -steps);
  }

  reset(): void {
    Object.assign(this, HOME);
    this.onMove();
  }

  private move(yaw: number, pitch: number, zoom: number): void {
    this.yaw += yaw;
    this.pitch = clamp(this.pitch + pitch, -1.5, 1.5);
    this.distance = clamp(this.distance * zoom, 1.6, 20);
    this.onMove();
  }

  private drag({ pointerId, clientX: x, clientY: y }: PointerEvent): void {
    const last = this.pointers.get(pointerId);
    if (!last) return;
    const other = [...this.pointers.values()].find((pointer) => pointer !== last);
    this.pointers.set(pointerId, { x, y });
    if (other)
      this.move(
        0,
        0,
        Math.hypot(last.x - other.x, last.y - other.y) / Math.max(1, Math.hypot(x - other.x, y - other.y)),
      );
    else this.move((last.x - x) * TURN_PER_PIXEL, (y - last.y) * TURN_PER_PIXEL, 1);
  }

  private press(event: KeyboardEvent): void {
    const moves: Partial<Record<string, () => void>> = {
      ArrowLeft: () => this.move(KEY_TURN, 0, 1),
      ArrowRight: () => this.move(-KEY_TURN, 0, 1),
      ArrowUp: () => this.move(0, -KEY_TURN, 1),
      ArrowDown: () => this.move(0, KEY_TURN, 1),
      '+': () => this.zoom(1),
      '=': () => this.zoom(1),
      '-': () => this.zoom(-1),
      '0': () => this.reset(),
    };
    const move = moves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move();
  }
}
