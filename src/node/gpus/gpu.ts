/** What went wrong, and what the user can do about it. */
export interface Fault {
  reason: string;
  remedy: string;
}

/** A GPU as the operating system lists it. */
export interface Gpu {
  index: number;
  name: string;
  /** As WebGPU spells it. */
  vendor?: string;
  /** The PCI vendor and device numbers, in hexadecimal. */
  ids?: [string, string];
  /** On the PCI bus, as in 0000:3b:00.0. */
  address?: string;
  uuid?: string;
  /** Why this process cannot use it. */
  fault?: Fault;
}

export type UnnumberedGpu = Omit<Gpu, 'index'>;

/** By PCI number. Other display controllers, such as a server's management console, cannot compute. */
export const VENDORS: Record<string, string | undefined> = {
  '10de': 'nvidia',
  '1002': 'amd',
  '8086': 'intel',
  '106b': 'apple',
  '5143': 'qualcomm',
};

export function describeGpu({ index, name }: Gpu): string {
  return `GPU ${index} (${name})`;
}

export function describeFault({ reason, remedy }: Fault): string {
  return remedy ? `${reason} (${remedy})` : reason;
}
