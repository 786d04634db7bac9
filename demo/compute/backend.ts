// The visitor's choice of device. It holds for the whole page, so every “Run on” menu shows the same.
import type { Backend } from './messages.js';
import type { DeviceInfo } from 'hoptree';

const menus = [...document.querySelectorAll<HTMLSelectElement>('select.backend')];
const listeners: (() => void)[] = [];
let chosen: Backend = 'auto';
for (const menu of menus) menu.addEventListener('change', () => chooseBackend(menu.value as Backend));

export function chooseBackend(backend: Backend): void {
  for (const menu of menus) menu.value = backend;
  if (backend === chosen) return;
  chosen = backend;
  for (const listener of listeners) listener();
}

export function chosenBackend(): Backend {
  return chosen;
}

export function onBackendChange(listener: () => void): void {
  listeners.push(listener);
}

export function describeDevice({ backend, adapter, software }: DeviceInfo): string {
  return backend === 'cpu' ? 'the CPU' : `WebGPU, ${adapter} (${software ? 'software' : 'hardware'})`;
}
