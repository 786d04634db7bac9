// Keeps the laboratory's settings in the page's address.
import { fromQuery, type Link, type Settings, toQuery } from './settings.js';

export class Address {
  private query = location.search;
  /** An untouched page keeps its plain address, which opens at the story. An edited one opens at the laboratory. */
  isEdited = false;

  /** `onTravel` is called when Back or Forward brings other settings. A link within the page brings none. */
  constructor(onTravel: (link: Link) => void) {
    addEventListener('popstate', () => {
      if (location.search === this.query) return;
      [this.query, this.isEdited] = [location.search, false];
      onTravel(fromQuery(this.query));
    });
  }

  write(settings: Settings): void {
    const query = toQuery(settings);
    if (query === this.query || !(this.isEdited || fromQuery(this.query).hasSettings)) return;
    this.query = query;
    history.replaceState(null, '', query + (this.isEdited ? '' : location.hash));
  }
}
