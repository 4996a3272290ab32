// The table in which a verb, or the front end, lists its flags. Parsing and --help both read it.

export interface Flag {
  /** What its value is called in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** It may be repeated, and gives a list. Otherwise the last one wins. */
  readonly many?: boolean;
  /** Converts the value; undefined refuses it. */
  readonly parse?: (text: string) => unknown;
  /** Completes "it takes ...", for a value that `parse` refuses. */
  readonly expects?: string;
}

/** By their spelling, such as `--seed`. One that starts with `+` has its values joined to it. */
export type Flags = Readonly<Record<string, Flag>>;
