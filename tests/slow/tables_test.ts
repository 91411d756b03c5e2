// The limits on tables, each at its stated size and one beyond.
import { LIMITS } from "../../lib/io/limits.ts";
import { readPattern } from "../../mod.ts";
import { assertEquals, assertRejects } from "../assert.ts";

const count = async (text) => (await readPattern(new TextEncoder().encode(text))).x.length;

Deno.test("a row may have as many characters as the limit says, and no more", async () => {
  const most = LIMITS["characters in a row"];
  const plain = (length) => `x,y,note\n1,2,${"a".repeat(length - 4)}\n3,5,b\n`;
  assertEquals(await count(plain(most)), 2);
  await assertRejects(() => count(plain(most + 1)), Error, "characters in a row");
  const broken = (length) =>
    `x,y,note\n1,2,"${
      "a".repeat(length - 4).replace(/a{999}/g, (run) => `${run.slice(1)}\n`)
    }"\n3,5,b\n`;
  assertEquals(await count(broken(most)), 2);
  await assertRejects(() => count(broken(most + 1)), Error, "characters in a row");
});

Deno.test("a table may have as many columns as the limit says, and no more", async () => {
  const most = LIMITS["columns in a table"];
  const wide = (width) => {
    const names = Array.from({ length: width - 2 }, (_, k) => `g${k}`);
    return `x,y,${names}\n1,2${",0".repeat(width - 2)}\n3,5${",1".repeat(width - 2)}\n`;
  };
  assertEquals(await count(wide(most)), 2);
  await assertRejects(() => count(wide(most + 1)), Error, "columns in a table");
});

Deno.test("cells are counted by rows, and blank lines do not count", async () => {
  const header = `x,y,${Array.from({ length: 1998 }, (_, k) => `g${k}`)}\n`;
  const rows = LIMITS["cells in a table"] / 2000;
  assertEquals(await count(`${header}1,2\n3,5${"\n".repeat(2 * rows)}`), 2);
  // Rows without coordinates fill no memory, so the limit is reached at little cost.
  const filler = (length) => `${header}1,2\n3,5\n${"NA,NA\n".repeat(length - 2)}`;
  assertEquals(await count(filler(rows)), 2);
  await assertRejects(() => count(filler(rows + 1)), Error, "cells in a table");
});

Deno.test("JSON may nest as deeply as the limit says, and no deeper", async () => {
  const most = LIMITS["levels of nesting"];
  const nested = (depth) =>
    `{"x":1,"y":2}\n{"x":3,"y":5,"a":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}\n`;
  assertEquals(await count(nested(most)), 2);
  await assertRejects(() => count(nested(most + 1)), Error, "levels of nesting");
});
