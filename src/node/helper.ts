// A thread that helps another with one trial.
import { workerData } from 'node:worker_threads';
import { type Brief, help } from '../device/cpu/helper.js';

help(workerData as Brief);
