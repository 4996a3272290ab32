// Designs that are large in one way only, each with what it must print.

export interface LargeDesign {
  readonly name: string;
  readonly size: number;
  make(size: number): { readonly source: string; readonly digest: number };
}

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** A number that looks random, below 2 ** 32. */
const scramble = (n: number): number =>
  (Math.imul(n + 1, 0x9e3779b1) ^ (Math.imul(n, n) >>> 3)) >>> 0;

const mix = (digest: number, value: number): number => (Math.imul(digest, 31) + value) >>> 0;

function digestOf(count: number, value: (index: number) => number): number {
  let digest = 0;
  for (let index = 0; index < count; index++) digest = mix(digest, value(index));
  return digest;
}

/** Sets `in` to each number below `steps`, and digests the `out` that `body` makes of it. */
const stepping = (steps: number, body: string): string => `module bench;
  reg [31:0] in, digest;
  ${body}
  initial begin
    #1 digest = 0;
    for (in = 0; in < ${steps}; in = in + 1) #1 digest = digest * 31 + out;
    $display("digest %h", digest);
  end
endmodule
`;

const GATES = [
  { type: "xor", apply: (a: number, b: number) => a ^ b },
  { type: "nand", apply: (a: number, b: number) => 1 ^ (a & b) },
  { type: "xnor", apply: (a: number, b: number) => 1 ^ a ^ b },
  { type: "or", apply: (a: number, b: number) => a | b },
];

/** Layers of gates, in which each gate reads two of the layer before. */
function netlist(size: number): ReturnType<LargeDesign["make"]> {
  const [steps, inputs, layer] = [100, 7, size / 50];
  const gates = Array.from({ length: size }, (_, n) => {
    const before = n < layer ? 0 : inputs + n - (n % layer) - layer;
    const from = (salt: number): number =>
      before + (scramble(2 * n + salt) % (n < layer ? inputs : layer));
    return { ...GATES[n % GATES.length], a: from(0), b: from(1) };
  });
  const last = Array.from({ length: 20 }, (_, n) => inputs + size - 1 - n);
  const body = [
    lines(inputs, (n) => `wire n${n} = in[${n}];`),
    lines(size, (n) => `wire n${inputs + n};`),
    ...gates.map(({ type, a, b }, n) => `${type} g${n} (n${inputs + n}, n${a}, n${b});`),
    `wire [31:0] out = {${last.map((n) => `n${n}`).join(", ")}};`,
  ];
  const out = (input: number): number => {
    const nets = Array.from({ length: inputs }, (_, bit) => (input >> bit) & 1);
    for (const { apply, a, b } of gates) nets.push(apply(nets[a], nets[b]));
    return last.reduce((bits, n) => 2 * bits + nets[n], 0);
  };
  return { source: stepping(steps, body.join("\n")), digest: digestOf(steps, out) };
}

/** Every arm is taken once. Each computes something, so that they do not fold into one table. */
function choice(size: number, statement: string): ReturnType<LargeDesign["make"]> {
  const source = stepping(size, `reg [31:0] out;\nalways @* ${statement}`);
  return { source, digest: digestOf(size, (n) => (n ^ scramble(n)) >>> 0) };
}

const arm = (n: number): string => `out = in ^ 32'd${scramble(n)};`;

/** Each block waits for the whole of one vector, and writes one bit of another. */
function bitBlocks(size: number): ReturnType<LargeDesign["make"]> {
  const steps = 100;
  const body = `wire [${size - 1}:0] wide = in;
  reg [${size - 1}:0] inverted;
  genvar g;
  for (g = 0; g < ${size}; g = g + 1) begin : b always @* inverted[g] = ~wide[g]; end
  wire [31:0] out = inverted[31:0];`;
  return { source: stepping(steps, body), digest: digestOf(steps, (n) => ~n >>> 0) };
}

/** Every word is written, then read back. */
function memory(size: number): ReturnType<LargeDesign["make"]> {
  const source = `module bench;
  reg [31:0] words[0:${size - 1}];
  reg [31:0] n, digest;
  initial begin
    digest = 0;
    for (n = 0; n < ${size}; n = n + 1) #1 words[n] <= n * n;
    for (n = 0; n < ${size}; n = n + 1) #1 digest = digest * 31 + words[n];
    $display("digest %h", digest);
  end
endmodule
`;
  return { source, digest: digestOf(size, (n) => Math.imul(n, n)) };
}

export const LARGE_DESIGNS: readonly LargeDesign[] = [
  { name: "Gates of a netlist", size: 100_000, make: netlist },
  {
    name: "Arms of a case",
    size: 10_000,
    make: (size) => choice(size, `case (in)\n${lines(size, (n) => `${n}: ${arm(n)}`)}\nendcase`),
  },
  {
    name: "Arms of an else-if chain",
    size: 2000,
    make: (size) =>
      choice(size, `${lines(size, (n) => `if (in == ${n}) ${arm(n)} else`)} out = 0;`),
  },
  {
    name: "Arms of a ?: chain",
    size: 10_000,
    make: (size) =>
      choice(size, `out = ${lines(size, (n) => `in == ${n} ? in ^ 32'd${scramble(n)} :`)} 0;`),
  },
  { name: "One-bit blocks on one vector", size: 8000, make: bitBlocks },
  { name: "Words of a memory", size: 2 ** 24, make: memory },
];
