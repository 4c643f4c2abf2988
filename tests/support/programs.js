// Small random programs that write to standard output, for a real compiler and our readers to disagree on.

/** The same seed gives the same programs. */
export function generators(seed) {
  const below = (count) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  const pick = (...options) => [options[below(options.length)]].map((it) => (typeof it === "function" ? it() : it))[0];
  const some = (most, item, glue = "") => Array.from({ length: 1 + below(most) }, item).join(glue);
  const byte = () => pick(254, 88, 71, 10, 0, 37, () => below(256));
  const hex = () => byte().toString(16).padStart(2, "0");
  const text = (...more) => some(5, () => pick("a", "X", "7", " ", "é", "\\n", "\\\\", () => `\\x${hex()}`, () => `\\${byte().toString(8)}`, ...more));
  const sum = (atom, operators, depth = 2) =>
    depth && below(2) ? pick("%", "(%)").replace("%", () => `${sum(atom, operators, depth - 1)} ${pick(...operators)} ${sum(atom, operators, depth - 1)}`) : atom();

  function c() {
    const atom = () => pick(byte, () => 1 + below(9), () => `0x${hex()}`, "'G'", "010", "N", "M", "v", "a[1]", "sizeof(a)", "(char)v", "(unsigned char)s[0]");
    const number = () => sum(atom, ["+", "+", "|", "&", "^", "*", "-", "<", "=="]);
    const write = (data) => `{ ${pick("", "fflush(stdout);", "fflush(stdout);")} write(1, ${data}); }`;
    const statement = (depth) =>
      pick(
        () => `putchar(${number()});`,
        () => write(`"${text()}" "Z", ${1 + below(2)}`),
        () => write(`a, ${pick(2, "sizeof a", "sizeof(a) / sizeof(a[0])")}`),
        () => write(`s, ${pick("strlen(s)", "sizeof s")}`),
        () => `printf("${text()}%c%${pick("", "3", "-4", "03")}${pick("d", "x", "X")}%%%s", ${number()}, (int)(${number()}), s);`,
        () => `${pick("v", "a[1]", "s[0]")} ${pick("=", "+=", "|=", "^=")} ${number()};`,
        () => `two(${number()}, ${number()});`,
        () => `puts("${text()}"); /* putchar(1); */`,
        () => (depth ? `{ int v = ${below(200)}; ${statement(depth - 1)} }` : "v++;"),
        () => (depth ? `for (int i = 0; i < ${below(3)}; i++) { putchar(a[i]); ${statement(depth - 1)} }` : "--v;"),
        () => (depth ? `if (${number()}) ${statement(depth - 1)} ${pick("", () => `else ${statement(depth - 1)}`)}` : ";"),
      );
    return `#include <stdio.h>\n#include <string.h>\n#include <unistd.h>\n#define N ${below(9)} + 1\nconst int M = ${byte()};
${pick("unsigned char", "int", "char")} v = ${byte()};\nunsigned char a[${pick("", 4)}] = {${byte()}, ${byte()}};\nchar s[] = "k${text()}";
void two(${pick("unsigned char", "int", "char")} v, unsigned char w) { printf("%d", v); putchar(w); }
int main(void) {\n${some(4, () => statement(2), "\n")}\nputchar(33);\nreturn 0;\n}\n`;
  }

  function python() {
    const number = () => sum(() => pick(byte, () => 1 + below(9), "N", "len(B)", "B[0]", "ord('G')", "-3"), ["+", "|", "&", "-", "*", "// 3 +", "% 7 +"]);
    const small = () => `(${number()}) & 255`;
    const string = () => pick(() => `'${text()}'`, () => `chr(${byte()})`, () => `str(${number()})`, "f'{N}:{S}'", () => `'%03d %s' % (${number()}, S)`, () => `r'${text()}z'`, "S");
    const bytes = () =>
      pick(
        () => `b"${text().replaceAll("é", "e")}"`,
        () => `${pick("bytes", "bytearray")}([${some(3, small, ", ")}])`,
        () => `(${some(2, string, " + ")}).encode(${pick("", "'utf-8'", "'latin-1'")})`,
        () => `bytes.fromhex("${some(3, hex, pick("", " "))}")`,
        () => `B * ${below(3)}`,
        () => `wrap(${small()}, ${small()})`,
      );
    const statement = (indent) =>
      indent +
      pick(
        () => `out.write(${some(2, bytes, " + ")})`,
        () => `sys.stdout.write(S)${pick("", "; out.flush()", "; sys.stdout.flush()", "; sys.stdout.flush()")}`,
        () => `out.write(${bytes()})  # out.write(b'no')`,
        () => pick(() => `N ${pick("=", "+=")} ${number()}`, () => `B += ${bytes()}`, "A = B", "out.write(A)", () => `S = ${string()}`),
        () => `for N in ${pick("range(2)", "b'ab'", "(1, 2)", "[]")}:\n${statement(`${indent}  `)}`,
        () => `if ${number()} ${pick("<", "==", "!=")} ${number()}:\n${statement(`${indent} `)}${pick("", () => `\n${indent}else:\n${statement(`${indent}\t`)}`)}`,
      );
    return `import sys\nout = sys.stdout.buffer\nN = ${byte()}\nS = 'k'\nB = ${pick("b'ab'", "bytearray(b'ab')")}\nA = B${pick("", " + b''")}
def wrap(N, *rest):\n    return bytes([254, N, *rest])\n${some(5, () => statement(""), "\n")}\nout.write(b'!')\n`;
  }

  function shell() {
    const inside = () => text("\\0101", "\\e", "\\q", "%%", "-n", "\\x", "\\1");
    const part = () => pick(() => `'${inside()}'`, () => `"${inside()}"`, () => `$'${inside()}'`, '"$A"', "${B}", '"x${A}y\\$"', "ab", "\\\\x41", '""');
    const word = () => some(2, part);
    const statement = () =>
      pick(
        () => `echo ${pick("", "-n", "-e", "-ne", "-n -e", "-eE", "--")} ${some(2, word, " ")}`,
        () => `printf ${word()}`,
        () => `printf '${inside()}%${pick("s", "b", "c", "4s", "-3s")}' ${some(3, word, " ")}`,
        () => `printf '%${pick("d", "03d", "x", "X")}.' ${some(2, () => pick(byte, "0x1F", "010"), " ")}`,
        () => `${pick("A", "B")}=${word()}`,
        () => `both ${word()} ${word()} ${pick("", "> /dev/null", ">&2")}`,
        () => `{ echo -n ${word()}; printf z; } ${pick("", "2> /dev/null", "> /dev/null")}`,
      );
    return `#!/bin/bash\nA='\\x41 b'\nB=k\nboth() {\n  echo -ne "$2" # no\n  printf %s "$1"\n}\n${some(4, statement, pick("\n", "; "))}\necho '!'\n`;
  }

  return { c, python, shell };
}
