import { writeFile } from "../../lib/io/write_file.ts";
import * as stipple from "../../mod.ts";
import { assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { inFolder, unitSquare } from "../cases.ts";

const namesIn = (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

Deno.test("a write that runs out of room leaves the old file, and no part of a new one", () =>
  inFolder(async (folder) => {
    const program = `import { writeFile } from "${
      import.meta.resolve("../../lib/io/write_file.ts")
    }";
      for (const name of ["old.csv", "new.csv"]) {
        await writeFile("out/" + name, "9".repeat(1e6)).catch((error) => console.log(error.code));
      }
      await writeFile("out/small.csv", "short");`;
    await Deno.writeTextFile(`${folder}/main.ts`, program);
    // Without the permission to read, a file cannot be renamed, and is written in place.
    for (const leave of ["--allow-read --allow-write", "--allow-write=out"]) {
      await writeFile(`${folder}/out/old.csv`, "x,y\n1,2\n");
      await writeFile(`${folder}/out/small.csv`, "a longer text");
      const deno = `"${Deno.execPath()}" run --no-prompt --no-code-cache ${leave} main.ts`;
      const { stdout } = await new Deno.Command("sh", {
        args: ["-c", `trap "" XFSZ; ulimit -f 1000; ${deno}`],
        cwd: folder,
      }).output();
      assertEquals(new TextDecoder().decode(stdout), "write-failed\n".repeat(2));
      const names = namesIn(`${folder}/out`);
      assertEquals(names.map((name) => Deno.readTextFileSync(`${folder}/out/${name}`)), [
        "x,y\n1,2\n",
        "short",
      ]);
    }
  }));

Deno.test("a file that is replaced keeps its mode and its links", () =>
  inFolder(async (folder) => {
    await Deno.writeTextFile(`${folder}/a`, "old", { mode: 0o600 });
    await Deno.symlink(`${folder}/a`, `${folder}/b`);
    await writeFile(`${folder}/b`, "new");
    assertEquals(Deno.statSync(`${folder}/a`).mode & 0o777, 0o600);
    await Deno.link(`${folder}/a`, `${folder}/c`);
    await writeFile(`${folder}/c`, "newer");
    const texts = namesIn(folder).map((name) => Deno.readTextFileSync(`${folder}/${name}`));
    assertEquals(texts, ["newer", "newer", "newer"]);
  }));

Deno.test("plain rows and several results are written as one table", () =>
  inFolder(async (folder) => {
    const written = async (value) => {
      await stipple.writeResult(value, `${folder}/all.csv`);
      return await Deno.readTextFile(`${folder}/all.csv`);
    };
    assertEquals(await written([{ a: "=1", p: 0.5 }, { b: true }]), "a,p,b\n'=1,0.5,\n,,true\n");
    const one = stipple.pattern({ x: [0.5], y: [1] }, unitSquare);
    const two = stipple.pattern({ x: [0, 1], y: [0, 1] }, unitSquare);
    assertEquals(await written([one, one]), "x,y\n0.5,1\n0.5,1\n");
    assertEquals(await written([one, two]), "result,x,y\n1,0.5,1\n2,0,0\n2,1,1\n");
    assertStringIncludes(await written({ oak: one, ash: one }), "oak,0.5,1\nash,0.5,1");
    await assertRejects(() => written([{ test: one }]), TypeError, 'under "test"');
    await assertRejects(() => written([Promise.resolve(one)]), TypeError, "Await it");
    await assertRejects(() => written([]), TypeError, "one or more");
    await assertRejects(
      () => stipple.writeResult([one], `${folder}/a.json`),
      TypeError,
      "Use .csv",
    );
  }));
