#!/usr/bin/env bash
# Runs the tests that compare WebGPU with the CPU again, with Deno on lavapipe in the browser's place.
set -euo pipefail
export HOPTREE_TEST_ENGINE=deno

mapfile -t files < <(grep -rl --include='*.test.js' --exclude='*.slow.test.js' --exclude-dir=optimiser useEngines test)
vitest run --fileParallelism --maxWorkers=2 "${files[@]}" test/trees/{law,spliced}.slow.test.js "$@"
# Most of the optimiser's tests use no WebGPU, and take minutes.
vitest run --fileParallelism --maxWorkers=2 test/optimiser --testNamePattern 'GPU and CPU|buffers that chunk' "$@"
