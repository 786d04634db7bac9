import { base64, parameters, plainTwins } from 'virtual:twins';
import { DeviceError, messageOf } from '../../model/errors.js';
import { fieldOf, type Words } from '../backend.js';

/** Words in a heap. A function in wasm/ receives it as its address. */
export interface Block extends Words {
  readonly address: number;
}

interface Program {
  memory: Pick<WebAssembly.Memory, 'buffer' | 'grow'>;
  heapStart(): number;
}

type View<Array> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => Array;

const PAGE_BYTES = 65_536;
/** Blocks start on a cache line and end with a spare one, which a vector loop may run into. */
const LINE_BYTES = 64;

let compiled: WebAssembly.Module | undefined;

function instantiate(): { program: Program; simd: boolean } {
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    return { program: new WebAssembly.Instance(compiled).exports as unknown as Program, simd: true };
  } catch {
    // A page's security policy may forbid WebAssembly, and `ulimit -v` may refuse its address space.
    return { program: plainTwins() as Program, simd: false };
  }
}

function bytesOf(words: number): number {
  return LINE_BYTES * (Math.ceil((4 * words) / LINE_BYTES) + 1);
}

/** A memory of up to 4 GiB, and the functions of wasm/ that work in it. Only garbage collection gives it back. */
export class Heap {
  /** False where the functions run as plain JavaScript. */
  readonly simd: boolean;
  private readonly program: Program;
  /** In order of address. */
  private readonly blocks: Block[] = [];
  /** Memory from here up has never been handed out, so it is still zero. */
  private untouched = 0;

  constructor() {
    ({ program: this.program, simd: this.simd } = instantiate());
  }

  get bytes(): number {
    return this.program.memory.buffer.byteLength;
  }

  /** A block of zeros. Views made before this call may stop working. */
  allocate(words: number): Block {
    const bytes = bytesOf(words);
    let address = LINE_BYTES * Math.ceil(this.program.heapStart() / LINE_BYTES);
    let index = 0;
    for (; index < this.blocks.length && address + bytes > this.blocks[index].address; index++) {
      address = this.blocks[index].address + bytesOf(this.blocks[index].length);
    }
    try {
      if (address + bytes > this.bytes)
        this.program.memory.grow(Math.ceil((address + bytes - this.bytes) / PAGE_BYTES));
    } catch (error) {
      throw new DeviceError(`could not allocate ${4 * words} bytes on the CPU: ${messageOf(error)}`);
    }
    const stale = Math.max(0, Math.min(bytes, this.untouched - address));
    new Uint8Array(this.program.memory.buffer, address, stale).fill(0);
    this.untouched = Math.max(this.untouched, address + bytes);
    const block = { address, length: words };
    this.blocks.splice(index, 0, block);
    return block;
  }

  /** A block with a copy of `data`, which must not lie in this heap. */
  copyOf(data: ArrayBufferView): Block {
    const block = this.allocate(Math.ceil(data.byteLength / 4));
    this.view(block, Uint8Array).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    return block;
  }

  copiesOf<Name extends string>(arrays: Record<Name, ArrayBufferView>): Record<Name, Block> {
    const copies = Object.entries<ArrayBufferView>(arrays).map(([name, data]) => [name, this.copyOf(data)]);
    return Object.fromEntries(copies) as Record<Name, Block>;
  }

  release(block: Block): void {
    const index = this.blocks.indexOf(block);
    if (index >= 0) this.blocks.splice(index, 1);
  }

  releaseAll(): void {
    this.blocks.length = 0;
  }

  /** Valid until the next `allocate`. */
  view<Array>({ address, length }: Block, type: View<Array> & { BYTES_PER_ELEMENT: number }): Array {
    return new type(this.program.memory.buffer, address, Math.floor((4 * length) / type.BYTES_PER_ELEMENT));
  }

  /** Calls a function of wasm/. Its first parameters are `leading`; the rest are taken from `fields` by name. */
  call(name: string, fields: object, ...leading: number[]): number {
    const names = parameters[name];
    if (!names) throw new Error(`internal error: wasm/ exports no ${name}`);
    const values = names.map((field, index) => {
      const value = index < leading.length ? leading[index] : fieldOf<Block>(name, fields, field);
      return typeof value === 'number' ? value : value.address;
    });
    return this.functions[name](...values);
  }

  /** The functions of wasm/ by position, for calls too small to bear the cost of `call`. */
  get functions(): Record<string, (...values: number[]) => number> {
    return this.program as unknown as Record<string, (...values: number[]) => number>;
  }
}
