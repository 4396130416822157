#!/usr/bin/env node
// Forms that real files seldom have.
var \u0061b\u{63}, ünï\u200d, $_ = [0, 0.5, .5e-3, 5., 1_000.0_1E+1_0, 0XfF, 0o17, 0B11, 017, 089.5, 00, 0x1Fn, 0n, 1..x];
'\0\08\101\477\8\x41\u00e9\ud83e\u{1F980}\u{0000041}\q\
next' + "it's \"🦀\"";
tag`\01${{ a: `${`}`}$` }}\u{ $ {$${a}\`
` / 2 / a?.5:1 /* one
line break */ + a?.[0];
if (a) /[/\]]\/=/dgimsuy.test(a); else /=/.test(a.if / 2 / a++ / 3);
{} /b/;
a >>>= a **= a &&= a ||= a ??= a <<= ~a !== !a;
class A { static #é = (...b) => #é in b; }
