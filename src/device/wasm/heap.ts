import { parameters } from 'virtual:twins';
import { DeviceError, messageOf } from '../../model/errors.js';
import { fieldOf, type Words } from '../backend.js';
import { type Functions, instantiate, type Program } from './program.js';

/** Words in a heap. A function in wasm/ receives it as its address. */
export interface Block extends Words {
  readonly address: number;
}

type View<Array> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => Array;

export const PAGE_BYTES = 65_536;
/** Blocks start on a cache line and end with a spare one, which a vector loop may run into. */
const LINE_BYTES = 64;

function bytesOf(words: number): number {
  return LINE_BYTES * (Math.ceil((4 * words) / LINE_BYTES) + 1);
}

/** A memory of up to 4 GiB, and the functions of wasm/ that work in it. Only garbage collection gives it back. */
export class Heap {
  /** False where the functions run as plain JavaScript. */
  readonly simd: boolean;
  readonly shared: Program['shared'];
  /** The functions of wasm/ by position, for calls too small to bear the cost of `call`. */
  readonly functions: Functions;
  /** Where each thread has its working room, from this thread on. The last entry is where blocks begin. */
  readonly rooms: number[];
  private readonly memory: Program['memory'];
  /** In order of address. */
  private readonly blocks: Block[] = [];
  /** Memory from here up has never been handed out, so it is still zero. */
  private untouched = 0;

  /** With more than one thread, the memory is shared if it can be. */
  constructor(readonly threads: number = 1) {
    const program = instantiate(threads > 1);
    ({ functions: this.functions, memory: this.memory, simd: this.simd, shared: this.shared } = program);
    const first = LINE_BYTES * Math.ceil(this.functions.heapStart() / LINE_BYTES);
    this.functions.enterThread(first, Number(this.shared !== null));
    this.functions.start();
    const roomBytes = this.functions.threadEnd() - first;
    this.rooms = Array.from({ length: 1 + (this.shared ? threads : 1) }, (_, thread) => first + thread * roomBytes);
    // Grows the memory to hold the rooms, which a function may use before any block is taken.
    this.release(this.allocate(0));
  }

  get bytes(): number {
    return this.memory.buffer.byteLength;
  }

  get isEmpty(): boolean {
    return this.blocks.length === 0;
  }

  /** A block of zeros. Views made before this call may stop working. */
  allocate(words: number): Block {
    const bytes = bytesOf(words);
    let address = this.rooms[this.rooms.length - 1];
    let index = 0;
    for (; index < this.blocks.length && address + bytes > this.blocks[index].address; index++) {
      address = this.blocks[index].address + bytesOf(this.blocks[index].length);
    }
    try {
      if (address + bytes > this.bytes) this.memory.grow(Math.ceil((address + bytes - this.bytes) / PAGE_BYTES));
    } catch (error) {
      throw new DeviceError(`could not allocate ${4 * words} bytes on the CPU: ${messageOf(error)}`);
    }
    const stale = Math.max(0, Math.min(bytes, this.untouched - address));
    this.functions.clearBytes(address, stale);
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
    return new type(this.memory.buffer, address, Math.floor((4 * length) / type.BYTES_PER_ELEMENT));
  }

  /** The arguments for a function of wasm/. Its first ones are `leading`; the rest are taken from `fields` by name. */
  argumentsOf(name: string, fields: object, ...leading: number[]): number[] {
    const names = parameters[name];
    if (!names) throw new Error(`internal error: wasm/ exports no ${name}`);
    return names.map((field, index) => {
      const value = index < leading.length ? leading[index] : fieldOf<Block>(name, fields, field);
      return typeof value === 'number' ? value : value.address;
    });
  }

  call(name: string, fields: object, ...leading: number[]): number {
    const values = this.argumentsOf(name, fields, ...leading);
    return this.functions[name](...values);
  }
}
