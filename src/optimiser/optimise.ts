// The lightest tree that can be found within a bound, and a proof of how much lighter one could be.
//
// The kind of instance chooses a list of steps, which run until the tree is proved. A step offers trees and bounds to
// the incumbent, or divides the trees that are left into parts. `usualWork` and `askedWork` then close those parts.
import { type Instance, isBounded, isPlain, withoutBound } from './instance/instance.js';
import { Search, type SearchOptions, type Step } from './search.js';
import { anneal, annealBriefly, annealUnlessBeaten, boundIfWorthwhile, hasGeometry } from './steps/annealing.js';
import { searchCentres } from './steps/centres.js';
import { askedWork, closeMargin, coverByCuts, usualWork } from './steps/cuts.js';
import { rehangDeepSteiner } from './steps/deep-steiner.js';
import { firstTree, rivalTrees, sketches, solveExactCase } from './steps/first-trees.js';
import { annealPlaces, searchPoints } from './steps/points.js';
import { searchSomePairs } from './steps/some-pairs.js';
import {
  finishSteiner,
  finishWithoutBound,
  quickWithoutBound,
  startSteiner,
  startWithoutBound,
} from './steps/unbounded.js';
import { BOUND } from './tuning/bounds.js';

const START: Step[] = [firstTree, rivalTrees, solveExactCase];
const BOUNDED_START = [...START, startWithoutBound, sketches];

/** Progress gives each inner list an equal share. */
const STEPS = {
  trial: [[rivalTrees, quickWithoutBound, searchCentres, usualWork]],
  unbounded: [[...START, startSteiner, finishSteiner]],
  annealing: [
    [...BOUNDED_START, annealPlaces, anneal, rehangDeepSteiner],
    [boundIfWorthwhile, coverByCuts, usualWork, finishWithoutBound],
  ],
  maxSum: [
    [...BOUNDED_START, annealBriefly, searchCentres],
    [annealUnlessBeaten, rehangDeepSteiner],
    [usualWork, finishWithoutBound],
  ],
  points: [[firstTree, rivalTrees, searchPoints]],
  somePairs: [[firstTree, rivalTrees, searchSomePairs]],
} satisfies Record<string, Step[][]>;

function kindOf(instance: Instance, { isTrial }: SearchOptions): keyof typeof STEPS {
  if (isTrial) return 'trial';
  if (instance.omittedAt) return instance.points ? 'points' : 'somePairs';
  if (!isBounded(instance)) return 'unbounded';
  const suitsMaxSum = isPlain(instance) && instance.depth <= BOUND.deepest && !hasGeometry(instance.graph);
  return suitsMaxSum ? 'maxSum' : 'annealing';
}

/** Some tree must meet the instance's bound. */
export async function optimise(instance: Instance, options: SearchOptions): Promise<Search> {
  const search = new Search(isBounded(instance) || options.isTrial ? instance : withoutBound(instance), options);
  const stages = STEPS[kindOf(instance, options)];
  for (const [stage, steps] of stages.entries()) {
    search.span = [stage / stages.length, (stage + 1) / stages.length];
    for (const step of steps) {
      if (!search.best.settled) await step(search);
      await search.pause();
    }
  }
  await (search.best.settled ? closeMargin(search) : askedWork(search));
  return search;
}
