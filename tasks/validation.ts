// Copies the notebooks' stored tables into docs/validation.md. With --check, only compares them.
// There, each table follows a comment that names its notebook, and a piece of its cell's code.
interface Cell {
  source: string[];
  outputs?: { data?: Record<string, string | string[]> }[];
}

const root = new URL("../", import.meta.url);
const target = new URL("docs/validation.md", root);

function tableOf(notebook: string, code: string): string {
  const { cells } = JSON.parse(Deno.readTextFileSync(new URL(`notebooks/${notebook}.ipynb`, root)));
  const tables = (cells as Cell[]).filter(({ source }) => source.join("").includes(code))
    .flatMap(({ outputs = [] }) =>
      outputs.flatMap(({ data }) =>
        data?.["text/markdown"] ? [[data["text/markdown"]].flat().join("")] : []
      )
    );
  if (tables.length === 1) return tables[0];
  throw new Error(
    `${tables.length} tables of the notebook ${notebook} come from cells with: ${code}`,
  );
}

const before = await Deno.readTextFile(target);
const after = before.replace(
  /^<!-- (\w+): (.+) -->\n+(?:\|.*\n)*\n*/gm,
  (_, notebook, code) => `<!-- ${notebook}: ${code} -->\n\n${tableOf(notebook, code)}\n\n`,
);
const bare = (text: string) => text.replace(/\s+|-{2,}/g, "");
if (!Deno.args.includes("--check")) {
  await Deno.writeTextFile(target, after);
  await new Deno.Command(Deno.execPath(), { args: ["fmt", "docs/validation.md"], cwd: root })
    .output();
} else if (bare(before) !== bare(after)) {
  throw new Error("docs/validation.md differs from the notebooks: run `deno task validation`");
}
