#!/usr/bin/env bash
# Runs the tests that compare WebGPU with the CPU again, with Deno on lavapipe in the browser's place.
set -euo pipefail
export HOPTREE_TEST_ENGINE=deno

mapfile -t files < <(grep -rl --include='*.test.js' --exclude='*.slow.test.js' useEngines test)
vitest run --fileParallelism --maxWorkers=2 "${files[@]}" "$@" &
whole_files=$!
# Most tests in these files use no WebGPU, and take minutes.
status=0
vitest run test/{trees/law,trees/spliced,optimiser/best}.slow.test.js \
  --testNamePattern 'on the GPU|GPU and CPU|buffers that chunk' "$@" || status=$?
wait $whole_files
exit $status
