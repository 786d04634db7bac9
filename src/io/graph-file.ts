/** What every reader returns. */
export interface GraphFile {
  edges: { u: string; v: string; weight: number }[];
  /** Null if the format has no way to list them. */
  terminals: string[] | null;
  root: string | null;
}
