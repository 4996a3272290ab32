import { expect } from "chai";
import { Table } from "../../../packages/verilog-parser/dynamic/containers.js";
import { ObjectHeap } from "../../../packages/verilog-parser/dynamic/heap.js";

function seeded(seed) {
  return (limit) => (seed = (seed * 48271) % 2147483647) % limit;
}

describe("the heap of strings and containers", () => {
  for (const isTable of [false, true])
    it(`keeps every version of ${isTable ? "a table" : "a list"} as a plain copy would`, () => {
      const random = seeded(7);
      const heap = new ObjectHeap();
      const first = isTable ? heap.addStorage(new Table(new Map([[0, 0]]))) : heap.addList([0]);
      const kept = Array.from({ length: 4 }, () => ({ handle: first, model: [0] }));
      for (let step = 1; step < 6000; step++) {
        // Mostly the first is edited, so that the others grow old.
        const one = kept[random(40) === 0 ? random(4) : 0];
        const model = one.model.slice();
        const key = random(isTable ? 12 : model.length + 1);
        const edits = isTable ? ["replace", "remove"] : ["replace", "remove", "insert"];
        const edit = key in model ? edits[random(edits.length)] : "insert";
        if (edit === "replace" || (isTable && edit === "insert")) model[key] = step;
        else if (isTable) delete model[key];
        else model.splice(key, Number(edit === "remove"), ...(edit === "insert" ? [step] : []));
        Object.assign(one, { handle: heap.edited(one.handle, edit, key, step), model });
        if (random(20) === 0) kept[1 + random(3)] = { ...one };
        if (random(100) === 0) heap.collect([Int32Array.from(kept, ({ handle }) => handle)]);
        const seen = kept[random(4)];
        if (random(30) === 0) expect(heap.storage(seen.handle).values()).to.eql(seen.model.flat());
        else if (random(5) === 0 && (isTable || key < seen.model.length))
          expect(heap.elementOf(seen.handle, key)).to.equal(seen.model[key]);
      }
    });

  it("stays small while a queue's strings come and go, though an old version is held", () => {
    const heap = new ObjectHeap();
    const old = heap.addList([heap.intern("first"), heap.intern("second")]);
    let [queue, most] = [old, 0];
    for (let step = 0; step < 30000; step++) {
      queue = heap.edited(heap.edited(queue, "insert", 2, heap.intern(`${step}`)), "remove", 0);
      if (heap.isDueForCollection) heap.collect([Int32Array.of(old, queue)]);
      most = Math.max(most, heap.count);
    }
    expect(most).to.be.below(10000);
    const texts = [old, queue].map((list) =>
      heap
        .list(list)
        .values()
        .map((each) => heap.text(each)),
    );
    expect(texts).to.eql([
      ["first", "second"],
      ["29998", "29999"],
    ]);
  });
});
