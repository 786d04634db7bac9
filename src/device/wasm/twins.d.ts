/** What scripts/build-twins.js makes of wasm/. */
declare module 'virtual:twins' {
  export const parameters: Record<string, string[] | undefined>;
  /** The functions that several threads may run at once, each with the parameter that its sums' length is, if any. */
  export const threaded: Record<string, string | null | undefined>;
  export const base64: string;
  /** The place in the binary of the flags of its memory. */
  export const sharingByte: number;
  export function plainTwins(): unknown;
}
