// A Web Worker that helps another thread with one trial.
import { type Brief, help } from './helper.js';

addEventListener('message', ({ data }) => help(data as Brief));
