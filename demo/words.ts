export function count(value: number): string {
  return value.toLocaleString('en-US');
}

export function counted(value: number, one: string, many: string = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The library's messages start in lower case, and have no full stop. */
export function sentence(message: string): string {
  return `${capitalised(message)}.`;
}
