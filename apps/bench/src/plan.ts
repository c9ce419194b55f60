/** What the command line asks of the sections. Paths are absolute. */
export interface Plan {
  /** A folder of .nl files, perhaps with a reference.csv. */
  folder?: string;
  /** A folder of QP files, perhaps with a reference.csv. */
  qpFolder?: string;
  /** The program that runs the native peers. */
  peer?: string;
  /** The names that it knows them by. */
  peers: string[];
  /** The log of a race, with a line for each problem. */
  log?: string;
  /** Where the performance profile goes. */
  plot?: string;
  /** Only every so-manyth file of the folder is solved. */
  every: number;
  maxSeconds: number;
  /** Small sizes, to see that all works. */
  quick: boolean;
}
