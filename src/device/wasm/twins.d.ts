/** What scripts/build-twins.js makes of wasm/. */
declare module 'virtual:twins' {
  export const parameters: Record<string, string[] | undefined>;
  export const base64: string;
  export function plainTwins(): unknown;
}
