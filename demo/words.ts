export function count(value: number): string {
  return value.toLocaleString('en-US');
}

export function counted(value: number, one: string, many: string = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** The library's messages start in lower case, and have no full stop. */
export function sentence(message: string): string {
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
}

/** Rounded up, so that the figure is proved too. */
export function provedGap(weight: number, lowerBound: number): string {
  const hundredths = weight > lowerBound ? Math.ceil((1e4 * (weight - lowerBound)) / weight) : 0;
  return `${hundredths / 100}%`;
}
