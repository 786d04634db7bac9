import type { KernelJobs, KernelName } from '../backend.js';

/** A kernel on the CPU. It gives the same buffers as its shader, up to the order of appended records. */
export type Twin<Name extends KernelName> = (job: KernelJobs<Uint32Array>[Name], first: number, end: number) => void;
