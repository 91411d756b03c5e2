import { readResult } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { inFolder } from "../cases.ts";

const read = (path) => Deno.readTextFile(new URL(`../../${path}`, import.meta.url));

Deno.test("the manual's script, run outside the repository, tests, prints, plots and stores", () =>
  inFolder(async (folder) => {
    const script = /```ts\n([^]*?)```/.exec(await read("docs/extending.md"))[1];
    assert(script.split("\n").length < 40);
    await Deno.writeTextFile(
      `${folder}/script.ts`,
      script.replaceAll("../mod.ts", import.meta.resolve("../../mod.ts")),
    );
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "--check", "--allow-read", "--allow-write=out", "script.ts"],
      cwd: folder,
    }).output();
    assert(success, new TextDecoder().decode(stderr));
    assertMatch(new TextDecoder().decode(stdout), /random labelling: p = 0\.01[^]*1\.8\d times/);
    assertEquals((await readResult(`${folder}/out/own_statistic.json`)).pValue, 0.01);
    for (const name of ["own_statistic", "excess"]) {
      assert((await Deno.stat(`${folder}/out/${name}.png`)).size > 10_000);
    }
  }));
