// The project's own lint rule, which `deno lint --fix` also applies.
const plugin: Deno.lint.Plugin = {
  name: "stipple",
  rules: {
    "one-declaration": {
      create: (context) => ({
        VariableDeclaration(node) {
          const parent = node.parent.type;
          if (node.declarations.length < 2 || parent === "ForStatement") return;
          const keyword = `${parent === "ExportNamedDeclaration" ? "export " : ""}${node.kind}`;
          const parts = node.declarations.map((part) => context.sourceCode.getText(part));
          context.report({
            node,
            message: "Give each declaration a statement of its own",
            fix: (fixer) =>
              fixer.replaceText(node, `${node.kind} ${parts.join(`;\n${keyword} `)};`),
          });
        },
      }),
    },
  },
};

export default plugin;
