export function element<Kind extends Element = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element #${id}`);
  return found as Element as Kind;
}

/** Always as text: some of it comes from a URL or a file. Unchanged text is left, or screen readers would repeat it. */
export function setText(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

type Attributes = Record<string, string | number>;

function filled<Kind extends Element>(made: Kind, attributes: Attributes, children: (Node | string)[]): Kind {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function html(tag: string, attributes: Attributes, ...children: (Node | string)[]): HTMLElement {
  return filled(document.createElement(tag), attributes, children);
}

export function row(...cells: (Node | string)[]): HTMLElement {
  return html('tr', {}, ...cells.map((cell) => html('td', {}, cell)));
}

export function svg(tag: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Calls `draw` when the element's size changes, and not for the size that it starts with. */
export function onResize(watched: Element, draw: () => void): void {
  const sizeNow = (): string => `${watched.clientWidth} ${watched.clientHeight}`;
  let size = sizeNow();
  new ResizeObserver(() => {
    if (size === sizeNow()) return;
    size = sizeNow();
    draw();
  }).observe(watched);
}

/** Resolves as soon as the element is in view. A part whose blank margin is all that shows is not. */
export function inView(watched: Element): Promise<void> {
  return new Promise((resolve) => {
    const onSight: IntersectionObserverCallback = (entries, observer) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      resolve();
    };
    new IntersectionObserver(onSight, { rootMargin: '-40px 0px' }).observe(watched);
  });
}

/** Gives the part the class `typing` while one of its fields has text that is not yet entered. */
export function markWhileTyping(part: HTMLElement): void {
  const mark = ({ type, target }: Event): void =>
    void part.classList.toggle('typing', type === 'input' && (target as HTMLInputElement).type === 'text');
  for (const type of ['input', 'change', 'submit', 'focusout']) part.addEventListener(type, mark);
}

export function saveFile(name: string, type: string, parts: string[]): void {
  const address = URL.createObjectURL(new Blob(parts, { type }));
  html('a', { download: name, href: address }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
