// The visitor's choice of device. It holds for the whole page, so every “Run on” menu shows the same.
import type { Backend } from './messages.js';
import type { DeviceInfo } from 'hoptree';

const menus = [...document.querySelectorAll<HTMLSelectElement>('select.backend')];
for (const menu of menus) menu.addEventListener('change', () => chooseBackend(menu.value as Backend));

export function chooseBackend(backend: Backend): void {
  for (const menu of menus) menu.value = backend;
}

export function chosenBackend(): Backend {
  return menus[0].value as Backend;
}

export function describeDevice({ backend, adapter, software }: DeviceInfo): string {
  return backend === 'cpu' ? 'the CPU' : `WebGPU, ${adapter} (${software ? 'software' : 'hardware'})`;
}
