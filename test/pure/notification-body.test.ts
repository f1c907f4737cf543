import { expect, test } from "bun:test";
import { readBody } from "../../lib/notify/markup.ts";

test.each([
  ["Tom & Jerry, 1 < 2 > 0", "Tom &amp; Jerry, 1 &lt; 2 &gt; 0"],
  ["<ada@example.org> a <b and c> d", "&lt;ada@example.org&gt; a &lt;b and c&gt; d"],
  ["&amp; &lt;b&gt; &#233;&#xE9; &quot; &bogus;", '&amp; &lt;b&gt; éé " &amp;bogus;'],
  [
    "<B>a<i>b</B>c",
    '<span weight="bold">a</span><span weight="bold" style="italic">b</span><span style="italic">c</span>',
  ],
  ['<span font=\'900\' size="9999999" rise="99">a</span><big>b</big></u>', "ab"],
  ["<span color='orange' background=\"#000080\">a", '<span foreground="#ffa500" background="#000080">a</span>'],
  ["<tt> 1  2</tt>", '<span face="monospace"> 1  2</span>'],
  ["<span font='Fira Code Bold Italic 90'>a", '<span style="italic" weight="bold" face="Fira Code">a</span>'],
  ["<span face=Serif font_weight=300 style=Oblique>a", '<span face="Serif" weight="300" style="oblique">a</span>'],
  ["<span face='a\"b' weight=fat style=x>a", "a"],
  ['<span color="xrdb:color4:#ff0000">a', "a"],
  [
    '<a href="http://a/?b&c">link</a> <img src="/etc/passwd" alt="picture"/>',
    '<span underline="single">link</span> picture',
  ],
  ["\n\none<br>two<br />\n", "one\ntwo"],
  ["a\n".repeat(20), `${"a\n".repeat(11)}a…`],
  ["x".repeat(3000), `${"x".repeat(2000)}…`],
])("a body as markup: %#", (source, markup) => expect(readBody(source).markup).toBe(markup));
