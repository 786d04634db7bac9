// The trees that may still beat the best one, divided into parts. The part with the lowest bound is worked on first.
import FlatQueue from 'flatqueue';
import { type Access, widthFor } from '../device.js';
import type { Incumbent } from '../incumbent.js';
import { PARTS, USUAL_EFFORT } from '../tuning/work.js';

export interface Turn {
  /** A part whose bound reaches this needs no more work. It never rises. */
  readonly target: number;
  /** The nanoseconds of work that may still be spent. */
  readonly left: number;
  /** Counts work, and passes on a new bound of the part. False if the part must now give way. */
  spend(nanoseconds: number): Promise<boolean>;
}

/** A centre, or a branch. */
export interface Part {
  /** None of its trees weighs less, unless it is no lighter than the best. */
  bound: number;
  /** The memory that it holds while it waits. */
  readonly bytes?: number;
  /** True if its next turn only runs kernels, and reads nothing that another such turn changes. */
  readonly isWide?: boolean;
  /** Returns the parts that take its place. With none, its bound is final. */
  advance(turn: Turn): Promise<Part[]>;
}

/** A part whose bound can get no closer. */
export function finished(bound: number): Part {
  return { bound, advance: () => Promise.resolve([]) };
}

/** Work goes on while the gap is larger than `gap`, and less than `work` has been spent. */
export interface Goal {
  gap: number;
  work: number;
}

interface Wishes {
  effort: number;
  gap?: number | null;
  exact?: boolean;
}

export class Parts implements Turn {
  /** What the caller asked for beyond the usual work. */
  readonly asked: Goal | null;
  private usual: Goal[] = [];
  private goesOn = false;
  private readonly waiting = new FlatQueue<Part>();
  /** While memory is short, the newest parts go first, since that soon closes some. */
  private readonly newest: Part[] = [];
  private working: Part[] = [];
  /** The least bound of the parts that are finished. */
  private floor = Infinity;
  private spent = 0;
  private bytes = 0;
  private onSpent = (): void => undefined;

  constructor(
    private readonly best: Incumbent,
    private readonly access: Access,
    private readonly wishes: Wishes,
  ) {
    const { effort, gap, exact } = wishes;
    const isTimed = exact || best.watcher.deadline < Infinity;
    const work = isTimed ? Infinity : PARTS.mostAskedWork * Math.max(1, effort / USUAL_EFFORT);
    this.asked = gap != null || exact ? { gap: gap ?? 0, work } : null;
  }

  get isEmpty(): boolean {
    return this.waiting.length + this.newest.length === 0;
  }

  get target(): number {
    const { best, asked } = this;
    const isUsual = !asked || !this.goesOn || this.usual.some((goal) => this.pursues(goal));
    return Math.min(best.cutoff, isUsual ? Infinity : best.boundFor(asked.gap), this.floor);
  }

  get left(): number {
    const goals = this.asked && this.goesOn ? [...this.usual, this.asked] : this.usual;
    return Math.max(0, ...goals.map((goal) => (this.pursues(goal) ? goal.work - this.spent : 0)));
  }

  /** Sets the goals of the usual work from now on, for the usual effort. */
  allow(usual: Goal[]): void {
    const scale = this.wishes.effort / USUAL_EFFORT;
    this.usual = usual.map(({ gap, work }) => ({ gap, work: this.spent + scale * work }));
  }

  /** Takes parts that together have every tree. Earlier parts are dropped. */
  cover(parts: Part[], usual: Goal[]): void {
    this.allow(usual);
    this.waiting.clear();
    [this.newest.length, this.bytes, this.floor] = [0, 0, Infinity];
    this.add(parts);
    this.raise();
  }

  async spend(nanoseconds: number): Promise<boolean> {
    this.spent += Math.ceil(nanoseconds);
    this.raise();
    this.onSpent();
    await this.access.pause();
    return this.left > 0;
  }

  /** Does the usual work, and with `goesOn` also what was asked for. `onProgress` gets the share that is done. */
  async close(goesOn: boolean, onProgress: (share: number) => void): Promise<void> {
    this.goesOn = goesOn;
    const [workAtFirst, gapAtFirst] = [this.left, this.best.gap];
    const wanted = goesOn ? (this.asked?.gap ?? 0) : 0;
    this.onSpent = () =>
      onProgress(Math.max(1 - this.left / workAtFirst || 0, (gapAtFirst - this.best.gap) / (gapAtFirst - wanted) || 0));
    while (!this.isEmpty && this.left > 0) {
      this.working = this.take();
      const { target, left } = this;
      // Turns that overlap must not depend on which comes first.
      const turn = this.working[0].isWide ? { target, left, spend: (work: number) => this.spend(work) } : this;
      const outcomes = await this.access.convoy.all(this.working, widthFor(this.best.instance), async (part) =>
        part.bound >= target ? [] : part.advance(turn),
      );
      outcomes.forEach((parts, at) => {
        if (parts.length === 0) this.floor = Math.min(this.floor, this.working[at].bound);
        this.add(parts);
      });
      this.working = [];
      await this.spend(0);
    }
  }

  private raise(): void {
    const held = [...this.working, ...this.newest].map(({ bound }) => bound);
    this.best.raise(Math.min(this.floor, this.waiting.peekValue() ?? Infinity, ...held));
  }

  private pursues({ gap, work }: Goal): boolean {
    return this.spent < work && this.best.gap > gap;
  }

  private add(parts: Part[]): void {
    for (const part of parts) {
      this.bytes += part.bytes ?? 0;
      if (part.bytes && this.bytes > PARTS.mostBytes) this.newest.push(part);
      else this.waiting.push(part, part.bound);
    }
  }

  /** The next part, and if it is wide, the wide ones that follow it. */
  private take(): Part[] {
    const taken = [(this.newest.length > 0 ? this.newest : this.waiting).pop() as Part];
    while (taken[0].isWide && this.waiting.peek()?.isWide && taken.length < PARTS.mostTogether)
      taken.push(this.waiting.pop() as Part);
    this.bytes -= taken[0].bytes ?? 0;
    return taken;
  }
}
