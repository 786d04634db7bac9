// Step 3: how the cliff moves with n, from the stored estimates and from live trials.
import { activityOf } from '../compute/activity.js';
import { Computer } from '../compute/computer.js';
import { element, html, onResize, setText } from '../dom.js';
import { between, easeOut, oncePerFrame, Player } from '../motion.js';
import { count } from '../words.js';
import { ZETA_3 } from './axes.js';
import { cliffChart, curveOf, type Live, thresholdOf } from './cliff-chart.js';
import { storyProblem } from './problem.js';

/** Powers of ten for n. Each is about a fifth above the last, so the threshold keeps pace with the slider. */
const EXPONENTS = [
  3,
  4,
  5,
  6,
  7,
  8,
  ...[1, 10, 100, 1000, 10_000].flatMap((unit) => [10, 12, 15, 20, 25, 30, 40, 50, 60, 80].map((step) => step * unit)),
  1_000_000,
];
/** What can be run in a few seconds, up to each power of ten. */
const LIVE_PLANS = [
  { upTo: 4, tree: 'best', depths: [2, 3, 4, 6, 8, 12], name: 'the best tree found' },
  {
    upTo: 8,
    tree: 'greedy',
    depths: [2, 3, 4, 5, 6],
    name: 'the greedy tree, which is near the lightest only on the cliff',
  },
] as const;
const NEAR = 1.1;
const COLLAPSE_MILLISECONDS = 800;

class Cliff {
  private readonly slider = element<HTMLInputElement>('cliff-n');
  private readonly toggle = element<HTMLInputElement>('cliff-collapse');
  private readonly chart = element('cliff-chart');
  private readonly activity = activityOf(element('cliff'), { recover: () => this.start() });
  private readonly computer = new Computer();
  private readonly player = new Player();
  private readonly drawSoon = oncePerFrame(() => this.draw());
  private readonly live = new Map<number, Live>();
  private collapse = Number(this.toggle.checked);

  constructor() {
    this.slider.max = String(EXPONENTS.length - 1);
    this.slider.oninput = () => void this.start();
    this.toggle.onchange = () => {
      const [from, to] = [this.collapse, Number(this.toggle.checked)];
      this.player.play(COLLAPSE_MILLISECONDS, (share) => {
        this.collapse = between(from, to, easeOut(share));
        this.draw();
      });
    };
    onResize(this.chart, this.drawSoon);
  }

  /** Shows the slider's n, and runs the live trials that it allows and lacks. */
  start(): Promise<void> {
    this.describe();
    const { exponent, plan } = this;
    return this.activity.start(async (signal) => {
      if (!plan) return;
      const { tree, depths } = plan;
      const live = this.live.get(exponent) ?? { tree, points: [] };
      this.live.set(exponent, live);
      for (const depth of depths.slice(live.points.length)) {
        const { mean } = await this.computer.call(
          'run',
          { problem: storyProblem(10 ** exponent, tree, depth) },
          { signal },
        );
        live.points.push({ depth, weight: mean });
        this.drawSoon();
      }
    });
  }

  private get exponent(): number {
    return EXPONENTS[this.slider.valueAsNumber];
  }

  private get plan(): (typeof LIVE_PLANS)[number] | undefined {
    return LIVE_PLANS.find(({ upTo }) => this.exponent <= upTo);
  }

  private describe(): void {
    const { exponent, plan } = this;
    const threshold = thresholdOf(exponent);
    const near = curveOf(exponent).find(({ log10Weight }) => 10 ** log10Weight <= NEAR * ZETA_3)!;
    element('cliff-size').replaceChildren('10', html('sup', {}, count(exponent)));
    this.slider.setAttribute('aria-valuetext', `10 to the power ${count(exponent)}`);
    setText('cliff-threshold', threshold.toFixed(1));
    setText('cliff-near', String(near.depth));
    setText('cliff-levels', (near.depth - Number(threshold.toFixed(1))).toFixed(1));
    element('cliff-live').dataset.tree = plan?.tree ?? '';
    setText(
      'cliff-live',
      plan ? `Live, one trial at each depth: ${plan.name}.` : 'This n is too large for live trials here.',
    );
    this.drawSoon();
  }

  private draw(): void {
    const { chart, exponent, collapse } = this;
    chart.replaceChildren(cliffChart(chart, { exponent, collapse, live: this.live.get(exponent) }));
  }
}

/** Returns the function that starts its work. */
export function connectCliff(): () => Promise<void> {
  const step = new Cliff();
  return () => step.start();
}
