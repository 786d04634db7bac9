/** What a kernel takes, read from its source so that the host never packs anything by position. */
export interface KernelLayout {
  workgroupSize: number;
  /** The fields of `struct Job`, in order. Each is a u32 or an i32. */
  fields: string[];
  buffers: { name: string; binding: number; writable: boolean }[];
}

export function reflect(source: string): KernelLayout {
  const job = /struct Job \{([^}]*)\}/.exec(source)?.[1] ?? '';
  const storage = source.matchAll(/@binding\((\d+)\) var<storage([^>]*)> (\w+)/g);
  return {
    workgroupSize: Number(/@workgroup_size\((\d+)\)/.exec(source)?.[1]),
    fields: [...job.matchAll(/(\w+): [ui]32/g)].map(([, name]) => name),
    buffers: [...storage].map(([, binding, access, name]) => ({
      name,
      binding: Number(binding),
      writable: access.includes('write'),
    })),
  };
}
