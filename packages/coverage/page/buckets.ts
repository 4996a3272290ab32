// Draws an item's buckets: a histogram, a heat map for a cross, or a pixel map if there are many.
import { contributorsOf } from "../data/hit-sum.js";
import { bucketName, cellCount, cellOf } from "../data/layout.js";
import type { GroupView, ItemReport } from "../report/model.js";
import { bucketsOf, describeHole, isHit, isUnwatched } from "../report/queries.js";
import { amount } from "../report/score.js";
import { type Content, button, el, paged } from "./dom.js";
import { type View, bar, ordered, showDetails, tag } from "./widgets.js";

/** More cells than this are drawn on a canvas. */
export const MAX_ELEMENTS = 1024;
const MAX_COLUMNS = 24;
/** The widest that a pixel map is drawn, in CSS pixels. */
const MAP_WIDTH = 1000;

type Rgb = readonly [number, number, number];
const HOLE: Rgb = [250, 205, 201];
/** Strong enough to be seen in a single pixel. */
const TINY_HOLE: Rgb = [220, 74, 65];
const LEFT_OUT: Rgb = [236, 239, 243];
const FEWEST: Rgb = [208, 236, 221];
const MOST: Rgb = [17, 122, 84];

export class BucketPainter {
  private readonly most: number;
  private readonly leftOut = new Map<number, string>();

  constructor(
    private readonly view: View,
    private readonly group: GroupView,
    private readonly item: ItemReport,
  ) {
    this.most = item.counts.reduce((most, count) => Math.max(most, count), 1);
    const { definition } = item;
    if (definition.kind !== "cross") return;
    for (const cell of definition.ignore) this.leftOut.set(cell, "ignored");
    for (const cell of definition.illegal) this.leftOut.set(cell, "illegal");
  }

  chart(): Content {
    const large = this.item.counts.length > MAX_ELEMENTS;
    if (this.item.axes.length > 1) return large ? this.pixelMap() : this.heatMap();
    return [large && this.pixelMap(), this.histogram()];
  }

  /** A button for each bucket, which opens its details. */
  chips(buckets: readonly number[], pageSize: number): HTMLElement {
    const chip = (bucket: number): Content =>
      isHit(this.item, bucket)
        ? button("chip fair", bucketName(this.item.axes, bucket), () => this.show(bucket))
        : button("chip poor", describeHole(this.item, bucket), () => this.show(bucket));
    return paged(el("div", "chips"), buckets, chip, pageSize);
  }

  show(bucket: number): void {
    const { item } = this;
    const { definition } = item;
    const values =
      definition.kind === "values" ? `, holds ${definition.values[bucket].join(", ")}` : "";
    const role = this.leftOut.get(bucket);
    showDetails(this.view, {
      title: bucketName(item.axes, bucket),
      subtitle: `${this.group.name} / ${definition.name}${values}`,
      count: item.counts[bucket],
      by: contributorsOf(item, bucket),
      remark: [
        role !== undefined && tag("none", role),
        definition.atLeast > 1 && tag("none", `needs ${amount(definition.atLeast)}`),
        isUnwatched(item, bucket) && tag("fair", "no checker watched it"),
      ],
    });
  }

  private histogram(): HTMLElement {
    const { item } = this;
    const buckets = ordered(this.view, bucketsOf(item), (bucket) => Number(isHit(item, bucket)));
    const row = (bucket: number): Content => {
      const count = item.counts[bucket];
      const tone = !isHit(item, bucket) ? "poor" : isUnwatched(item, bucket) ? "fair" : "good";
      const cells = [
        el("span", "name", bucketName(item.axes, bucket)),
        bar(count / this.most, tone),
        el("span", "number", amount(count)),
      ];
      return button(`bucket ${tone}`, cells, () => this.show(bucket));
    };
    return paged(el("div", "histogram"), buckets, row, 16);
  }

  /** From 0 to 1, on a log scale: one busy bucket must not wash out the rest. */
  private heat(cell: number): number {
    return Math.log1p(this.item.counts[cell]) / Math.log1p(this.most);
  }

  private colour(cell: number, hole = HOLE): readonly number[] {
    if (this.leftOut.has(cell)) return LEFT_OUT;
    if (!isHit(this.item, cell)) return hole;
    const depth = this.heat(cell) ** 2;
    return FEWEST.map((low, channel) => Math.round(low + (MOST[channel] - low) * depth));
  }

  private heatCell(cell: number): HTMLElement {
    const role = this.leftOut.get(cell);
    const tone = role
      ? "none"
      : !isHit(this.item, cell)
        ? "poor"
        : this.heat(cell) > 0.8
          ? "deep"
          : "";
    const face = button(tone, role ?? amount(this.item.counts[cell]), () => this.show(cell));
    face.style.background = `rgb(${this.colour(cell).join()})`;
    face.title = bucketName(this.item.axes, cell);
    return el("td", "", face);
  }

  /** The last items go across, as many as fit, and the others down. */
  private heatMap(): HTMLElement {
    const { axes, definition } = this.item;
    const names = definition.kind === "cross" ? definition.of : [];
    let split = axes.length - 1;
    while (split > 1 && cellCount(axes.slice(split - 1)) <= MAX_COLUMNS) split--;
    const [down, across] = [axes.slice(0, split), axes.slice(split)];
    const columns = cellCount(across);
    const headings = across.map((axis, level) => {
      const colSpan = cellCount(across.slice(level + 1));
      const cells = Array.from({ length: columns / colSpan }, (_, at) =>
        Object.assign(el("th", "across", axis[at % axis.length]), { colSpan }),
      );
      return el("tr", "", el("th", "axis", names[split + level]), cells);
    });
    const rows = Array.from({ length: cellCount(down) }, (_, row) => {
      const label = cellOf(down, row).map((name, at) => [el("i", "", names[at]), name]);
      const cells = Array.from({ length: columns }, (_, at) => this.heatCell(row * columns + at));
      return el("tr", "", el("th", "", label), cells);
    });
    const map = el("table", "heat", headings, rows);
    map.style.setProperty("--columns", String(columns));
    return el("div", "scroll", map);
  }

  private pixelMap(): HTMLElement {
    const { axes, counts } = this.item;
    const square = Math.ceil(2 * Math.sqrt(counts.length));
    const fitting = axes
      .map((_, split) => cellCount(axes.slice(split)))
      .find((columns) => columns <= MAP_WIDTH && columns >= square / 8 && columns <= square * 2);
    const width = fitting ?? Math.min(square, MAP_WIDTH);
    const height = Math.ceil(counts.length / width);
    const image = new ImageData(width, height);
    for (const cell of counts.keys())
      image.data.set([...this.colour(cell, TINY_HOLE), 255], 4 * cell);
    const canvas = Object.assign(el("canvas"), { width, height });
    canvas.getContext("2d")!.putImageData(image, 0, 0);
    const scale = Math.max(1, Math.floor(Math.min(MAP_WIDTH / width, 640 / height, 14)));
    canvas.style.width = `${width * scale}px`;
    const caption = el(
      "p",
      "muted",
      "A square for each bucket, red for a hole. Click one for its tests.",
    );
    const pointAt = (act: (cell: number) => void) => (event: MouseEvent) => {
      const [x, y] = [event.offsetX, event.offsetY].map((at) => Math.floor(at / scale));
      if (counts[y * width + x] !== undefined) act(y * width + x);
    };
    canvas.onclick = pointAt((cell) => this.show(cell));
    canvas.onmousemove = pointAt((cell) => {
      caption.textContent = `${bucketName(axes, cell)}: ${amount(counts[cell])}`;
    });
    return el("div", "scroll", canvas, caption);
  }
}
