// What each timing check counts as a violation (15.2 and 15.3).

/** What a rule has to work with. */
export interface CheckContext {
  readonly limits: readonly number[];
  readonly flags: readonly boolean[];
  now(): number;
  /** The timestamp and timecheck conditions of $setuphold and $recrem; true for other checks. */
  mayStamp(): boolean;
  mayCheck(): boolean;
  /** Calls `action` after all that is already due `ticks` from now has had its effect. */
  after(ticks: number, action: () => void): void;
  /** `what` names the interval, such as "setup". */
  violate(what: string, interval: number, limit: number): void;
}

/** What a check does at each of its events. If several come at once, they come in this order. */
export interface Rule {
  closing?(): void;
  data(): void;
  reference(): void;
}

export const RULES: Readonly<Record<string, (check: CheckContext) => Rule>> = {
  $setup: (check) => window(check, ["setup", check.limits[0]], ["hold", 0]),
  $hold: (check) => window(check, ["setup", 0], ["hold", check.limits[0]]),
  $setuphold: (check) => window(check, ["setup", check.limits[0]], ["hold", check.limits[1]]),
  $removal: (check) => window(check, ["removal", check.limits[0]], ["recovery", 0]),
  $recovery: (check) => window(check, ["removal", 0], ["recovery", check.limits[0]]),
  $recrem: (check) => window(check, ["removal", check.limits[1]], ["recovery", check.limits[0]]),
  $width: (check) => shortest(check, "width", check.limits[1] ?? 0),
  $period: (check) => shortest(check, "period", 0),
  $skew: (check) => skew(check, { eventBased: true, remainsActive: true, bothWays: false }),
  $timeskew: (check) => skew(check, { ...skewFlags(check), bothWays: false }),
  $fullskew: (check) => skew(check, { ...skewFlags(check), bothWays: true }),
  $nochange: noChange,
};

type Limit = readonly [what: string, ticks: number];

/**
 * The data must not change from `before` the reference event until `after` it. Both ends are open,
 * but a change at the very time of the event lies after it. A negative limit moves the window.
 */
function window(check: CheckContext, [early, before]: Limit, [late, after]: Limit): Rule {
  let referenceTime = -Infinity;
  /** The latest changes, which are more than one only if the window ends before the event. */
  let dataTimes: number[] = [];
  const test = (offset: number): boolean => {
    const inside = offset < after && (offset > -before || (offset === 0 && before === 0));
    if (!inside || !check.mayCheck()) return false;
    if (offset < 0) check.violate(early, -offset, before);
    else check.violate(late, offset, after);
    return true;
  };
  return {
    data() {
      const now = check.now();
      test(now - referenceTime);
      if (!check.mayStamp()) return;
      if (after < 0) dataTimes = dataTimes.filter((time) => time > now - before);
      // A change at this very time must not hide the one before it from the setup side.
      else if (dataTimes.length > 1) dataTimes.shift();
      dataTimes.push(now);
    },
    reference() {
      const now = check.now();
      dataTimes.findLast((time) => test(time - now));
      if (check.mayStamp()) referenceTime = now;
    },
  };
}

/** The data event must not follow the reference event too soon, unless it is a mere glitch. */
function shortest(check: CheckContext, what: string, threshold: number): Rule {
  let start = -Infinity;
  return {
    data() {
      const interval = check.now() - start;
      if (interval > threshold && interval < check.limits[0])
        check.violate(what, interval, check.limits[0]);
      start = -Infinity;
    },
    reference() {
      start = check.now();
    },
  };
}

interface SkewMode {
  /** Whether only a late event is a violation, and not also the lack of one. */
  readonly eventBased: boolean;
  /** Whether every late event is one, and not only the first. */
  readonly remainsActive: boolean;
  /** Whether the data event may come first, with the second limit. */
  readonly bothWays: boolean;
}

function skewFlags({ flags }: CheckContext): Omit<SkewMode, "bothWays"> {
  return { eventBased: flags[0] ?? false, remainsActive: flags[1] ?? false };
}

/** One event must follow the other within the limit. */
function skew(check: CheckContext, mode: SkewMode): Rule {
  let open: { readonly by: number; readonly time: number } | undefined;
  let lastDataTime = -Infinity;
  const begin = (by: number): void => {
    const opened = (open = { by, time: check.now() });
    if (mode.eventBased) return;
    // An event at the very limit is in time, so the verdict can only come one tick later.
    check.after(check.limits[by] + 1, () => {
      if (open !== opened) return;
      check.violate("skew", check.limits[by] + 1, check.limits[by]);
      open = undefined;
    });
  };
  const occur = (side: number): void => {
    if (!open || open.by === side) return side === 0 || mode.bothWays ? begin(side) : undefined;
    const [interval, limit] = [check.now() - open.time, check.limits[open.by]];
    const late = interval > limit;
    if (late) check.violate("skew", interval, limit);
    if (mode.bothWays && late && mode.eventBased) begin(side);
    else if (mode.bothWays || !mode.eventBased || (late && !mode.remainsActive)) open = undefined;
  };
  return {
    data() {
      lastDataTime = check.now();
      occur(1);
    },
    reference() {
      occur(0);
      if (!mode.eventBased && lastDataTime === check.now()) open = undefined;
    },
  };
}

/** The data must not change during a level of the reference, widened by the two offsets. */
function noChange(check: CheckContext): Rule {
  const [before, after] = check.limits;
  let [start, end, dataTime] = [Infinity, -Infinity, -Infinity];
  const test = (time: number): void => {
    if (time > start - before && time < end + after) check.violate("change", time - start, NaN);
  };
  return {
    closing() {
      if (end === Infinity) end = check.now();
    },
    data() {
      const time = (dataTime = check.now());
      // Whether the change is inside the window depends on how soon the level ends.
      if (end === Infinity && after <= 0) check.after(-after, () => test(time));
      else test(time);
    },
    reference() {
      [start, end] = [check.now(), Infinity];
      test(dataTime);
    },
  };
}
