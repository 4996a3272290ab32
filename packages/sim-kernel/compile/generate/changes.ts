// `KernelFunctions.collectChanges`: compares the chunks that were stored to with their copies.
import { CHUNK_SHIFT } from "../../image/abi.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, I32, I64 } from "../wasm/node.js";
import type { Program } from "./program.js";

export function defineCollectChanges(program: Program): Callee {
  const { touched } = program.layout;
  return program.helper(
    "collectChanges",
    { params: [I32, I32, I32, I32], results: [I32] },
    (fn) => {
      const [end, copies, masks, out] = fn.args;
      const chunk = fn.variable(I32);
      const compareChunk = (): void => {
        const index = i32.add(chunk, i64.wrap(i64.shr(i64.trailingZeros(flags), 3)));
        const start = fn.pin(i32.shl(index, i32.constant(CHUNK_SHIFT)));
        const [copy, mask] = [copies, masks].map((plane) => fn.pin(i32.add(start, plane)));
        for (let offset = 0; offset < 1 << CHUNK_SHIFT; offset += LIMB_BYTES) {
          fn.scoped(() => {
            // Always writes the entry, and keeps it only if the limb changed: no branch to mispredict.
            const limb = fn.pin(i64.load(at(offset, start)));
            const changed = i64.nonZero(
              i64.and(i64.xor(limb, i64.load(at(offset, copy))), i64.load(at(offset, mask))),
            );
            fn.store(at(0, out), i32.add(start, i32.constant(offset)));
            fn.set(out, i32.add(out, i32.shl(changed, i32.constant(2))));
            fn.store(at(offset, copy), limb);
          });
        }
        fn.set(flags, i64.and(flags, i64.sub(flags, i64.ONE)));
      };
      const flags = fn.variable(I64);
      fn.while(
        () => i32.less(i32.shl(chunk, i32.constant(CHUNK_SHIFT)), end),
        () => {
          fn.set(flags, i64.load(at(touched, chunk)));
          fn.store(at(touched, chunk), i64.ZERO);
          fn.while(() => i64.nonZero(flags), compareChunk);
          fn.set(chunk, i32.add(chunk, i32.constant(8)));
        },
      );
      fn.return([out]);
    },
  );
}
