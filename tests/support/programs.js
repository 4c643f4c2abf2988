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
    const atom = () => pick(byte, () => 1 + below(9), () => `0x${hex()}`, "'G'", "010", "N", "M", "v", "a[1]", "sizeof(a)", "(char)v", "(unsigned char)s[0]", () => pick("-3", "-v", "!v", "2u", "u", "sizeof(w) / sizeof(w[0])", "sizeof w / sizeof(int)"));
    const plain = () => sum(atom, ["+", "+", "|", "&", "^", "*", "-", "<", "==", "&&", "||", "/ 3 +", "% 5 +"]);
    const number = () => pick(plain, plain, plain, () => `(${plain()} ? ${atom()} : ${pick(atom, () => `${atom()} ? ${atom()} : ${plain()}`)})`);
    const exit = () => pick("break;", "break;", "continue;", "{ putchar(46); break; }", "return 0;", "exit(0);", "stop(n);");
    // Each counts its passes, and so ends whatever its body does.
    const loop = (body) =>
      pick(
        () => `{ int n = 0; ${pick("while (1)", "for (;;)")} { n++; if (n > ${below(4)}) ${pick("break;", "break;", "return 0;", "stop(2);")} if (n == ${below(4)}) ${exit()} ${body} } }`,
        () => `for (${pick("int", "int", "long", "signed char")} n = ${below(4)}; n ${pick(">=", ">")} ${pick(0, -1)}; ${pick("n--", "--n", "n -= 2")}) { printf("%d", (int)n); if (${number()}) ${exit()} ${body} }`,
        () => `{ int n = ${below(4)}; while (${pick("n--", "n-- > 0")}) { w[n] += n; putchar(w[1]); if (n == 1) ${exit()} ${body} } }`,
      );
    const question = () => pick("if K", "if K > 1 && defined(N)", "if !K || N * 2 == 4", "ifdef K", "ifndef LATER", "if defined LATER", "if LATER + 1", "if 0");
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
        () => (depth ? loop(statement(depth - 1)) : "u++;"),
        () => (depth ? loop(statement(depth - 1)) : "w[1]--;"),
        () => `{\n#${question()}\nputchar(49);\n${pick("", "#elif K == 1\nputchar(50);\n")}${pick("", "#else\nputchar(51);\n")}#endif\n}`,
        () => `puts("${text()}"); /* putchar(1); */`,
        () => (depth ? `{ int v = ${below(200)}; ${statement(depth - 1)} }` : "v++;"),
        () => (depth ? `for (int i = 0; i < ${below(3)}; i++) { putchar(a[i]); ${statement(depth - 1)} }` : "--v;"),
        () => (depth ? `if (${number()}) ${statement(depth - 1)} ${pick("", () => `else ${statement(depth - 1)}`)}` : ";"),
      );
    return `#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>\n#define N ${below(9)} + 1\nconst int M = ${byte()};
${pick("unsigned char", "int", "char")} v = ${byte()};\nunsigned char a[${pick("", 4)}] = {${byte()}, ${byte()}};\nchar s[] = "k${text()}";
#define K ${below(3)}\nunsigned u = ${below(9)};\nint w[] = {1, ${byte()}, 3};\nvoid stop(int n) { if (n == 2) exit(0); }
void two(${pick("unsigned char", "int", "char")} v, unsigned char w) { printf("%d", v); putchar(w); }
int main(void) {\nputchar(62);\nfflush(stdout);\n${some(3, () => statement(2), "\n")}\nputchar(33);\nreturn 0;\n}\n#define LATER 1\n`;
  }

  function python() {
    const plain = () => sum(() => pick(byte, () => 1 + below(9), "N", "len(B)", "B[0]", "ord('G')", "-3", "len(L)"), ["+", "|", "&", "-", "*", "// 3 +", "% 7 +", "and", "or"]);
    const test = () => sum(() => `${pick("", "", "not ")}${pick(() => `(${plain()}) ${pick("<", "==", "!=")} ${byte()}`, "N", "L", "0", "''")}`, ["and", "or"], 1);
    const number = () => `(${pick(plain, plain, () => `${plain()} if ${test()} else ${pick(plain, () => `1 if ${test()} else -N`)}`)})`;
    const exit = () => pick("break", "break", "continue", "out.write(b'.'); break", "sys.exit()");
    const change = () => pick("L.append(7)", "L += [8]", "L = L + [9]", "L.extend(b'a')", "M = L", "grow(L)", "B += b'c'");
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
        () => pick("bytes(L)", "bytes(M)", "pair()", "pair(3)", "pair(b=4)", "pair(b=5, a=6)", "pair(*L)", "pair(1, a=2)"),
      );
    const statement = (indent) =>
      indent +
      pick(
        () => `out.write(${some(2, bytes, " + ")})`,
        () => `sys.stdout.write(S)${pick("", "; out.flush()", "; sys.stdout.flush()", "; sys.stdout.flush()")}`,
        () => `out.write(${bytes()})  # out.write(b'no')`,
        () => pick(() => `N ${pick("=", "+=")} ${number()}`, () => `B += ${bytes()}`, "A = B", "out.write(A)", () => `S = ${string()}`),
        change,
        () => `for c in ${pick("L", "L", "M", "B", "list(L)", "reversed(L)")}:\n${indent} out.write(bytes([c]))\n${indent} if len(L) + len(B) < 7: ${change()}`,
        () => {
          // Each depth has its own counter, so that every loop ends.
          const n = `n${indent.length}`;
          const lines = [`${n} += 1`, `if ${n} > ${below(4)}: ${pick("break", "break", "sys.exit()")}`, `if ${pick(`${n} == 2`, test)}: ${exit()}`];
          return `${n} = 0\n${indent}while ${pick("True", "1", `${n} < 2`, `not ${n}`)}:\n${lines.map((line) => `${indent} ${line}\n`).join("")}${statement(`${indent} `)}`;
        },
        () => `for N in range(${below(5)}, ${pick(0, -1)}, ${pick(-1, -2)}):\n${indent} if ${test()}: ${exit()}\n${indent} out.write(bytes([N]))`,
        () => `for N in ${pick("range(2)", "b'ab'", "(1, 2)", "[]")}:\n${statement(`${indent}  `)}`,
        () => `if ${number()} ${pick("<", "==", "!=")} ${number()}:\n${statement(`${indent} `)}${pick("", () => `\n${indent}else:\n${statement(`${indent}\t`)}`)}`,
      );
    return `import sys\nout = sys.stdout.buffer\nN = ${byte()}\nS = 'k'\nB = ${pick("b'ab'", "bytearray(b'ab')")}\nA = B${pick("", " + b''")}
L = [1, 2]\nM = ${pick("L", "[3]", "[3]", "list(L)")}\nout.write(b'>')\ndef grow(items):\n    items.append(5)\ndef pair(a=N, b=2):\n    return bytes([a, b])
def wrap(N, *rest):\n    return bytes([254, N, *rest])\n${some(4, () => statement(""), "\n")}\nout.write(b'!')\n`;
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
        () => `printf -v ${pick("A", "B")} ${pick(word, () => `'%${pick("s", "-4s", "b")}|' ${some(2, word, " ")}`)}; printf %s "$A$B"`,
        () => `both ${word()} ${word()} ${pick("", "> /dev/null", ">&2")}`,
        () => `{ echo -n ${word()}; printf z; } ${pick("", "2> /dev/null", "> /dev/null")}`,
      );
    return `#!/bin/bash\nA='\\x41 b'\nB=k\nboth() {\n  echo -ne "$2" # no\n  printf %s "$1"\n}\n${some(4, statement, pick("\n", "; "))}\necho '!'\n`;
  }

  return { c, python, shell };
}
