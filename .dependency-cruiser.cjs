/** The packages that each part of the workspace may import. Anything else fails the build. */
const EDGES = {
  "packages/tt-core": [],
  "packages/qtt-operators": ["tt-core"],
  "packages/tt-cross": ["tt-core"],
  "packages/tt-solvers": ["tt-core"],
  "packages/bs-pricing": ["tt-core", "qtt-operators", "tt-cross", "tt-solvers"],
  "packages/references": [],
  "apps/cli": ["bs-pricing", "references"],
  "apps/bench": ["tt-core", "qtt-operators", "tt-cross", "tt-solvers", "bs-pricing", "references"],
};

const WORKSPACE = "^(packages|apps)/";
const OWN_FOLDER = "^((?:packages|apps)/[^/]+)/";

const edges = Object.entries(EDGES).map(([folder, allowed]) => ({
  name: "forbidden-edge",
  comment: `${folder} may import ${allowed.join(", ") || "no other package"}.`,
  from: { path: `^${folder}/src/` },
  to: { path: WORKSPACE, pathNot: [`^${folder}/`, ...allowed.map((name) => `^packages/${name}/`)] },
}));

const rules = [
  ...edges,
  {
    name: "unlisted-package",
    comment: "Say in .dependency-cruiser.cjs what a new package may import.",
    from: { path: WORKSPACE, pathNot: Object.keys(EDGES).map((folder) => `^${folder}/`) },
    to: {},
  },
  {
    name: "package-internals",
    comment: "Import another package by its name, never by a path into it.",
    from: { path: OWN_FOLDER },
    to: { path: WORKSPACE, pathNot: "^$1/", dependencyTypes: ["local"] },
  },
  {
    name: "unresolved",
    comment: "A package offers only the entry points in its `exports`, and only to those that depend on it.",
    from: {},
    to: { couldNotResolve: true },
  },
  {
    name: "node-in-package",
    comment: "The packages run in a browser too.",
    from: { path: "^packages/[^/]+/src/" },
    to: { dependencyTypes: ["core"] },
  },
  {
    name: "undeclared-dependency",
    comment: "A package's source may import only what its users will have installed.",
    from: { path: "^packages/[^/]+/src/" },
    to: { path: "node_modules/", dependencyTypesNot: ["npm"] },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^(packages|apps)/[^/]+/(assembly|\\.turbo)/" },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["@fullgrid/source", "import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};
