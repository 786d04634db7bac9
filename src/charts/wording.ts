// The command line's own ways to print a number and to read an option, for the demo page to say the same.
export { type Bracket, describeProblem, formatBracket, formatGap, formatWeight, gapOf } from '../io/describe.js';
export { withPath } from '../io/foreign.js';
export { asFlags, fromShellWord, listIn } from '../io/hints.js';
export { readingText } from '../io/reading-text.js';
