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

const PRICING = "packages/bs-pricing/src";
const ENGINES = `${PRICING}/engines`;
const GRIDS = `${ENGINES}/finite-difference`;

/** For each folder, what each of its parts may import of the others. A part may name only those above it. */
const FOLDER_EDGES = {
  [PRICING]: {
    input: "",
    numerics: "",
    time: "input",
    market: "input numerics time",
    model: "numerics time market",
    contract: "numerics time",
    products: "input numerics time market contract",
    field: "numerics model contract",
    engines: "input numerics time model contract field",
    spec: "input time market model products field engines",
    surface: "input numerics time model contract products field engines spec",
    risk: "input numerics market model contract field engines spec surface",
    calibrate: "input time market model contract products field engines spec surface risk",
    file: "input contract products field engines spec surface",
    api: "input numerics time market model products engines spec surface",
  },
  [`${PRICING}/market`]: {
    pillars: "",
    curves: "",
    dividends: "pillars curves",
    underlying: "dividends",
    volatility: "pillars dividends underlying",
  },
  [`${PRICING}/products`]: { product: "", payoffs: "", option: "product payoffs", note: "product payoffs" },
  [ENGINES]: {
    engine: "",
    "rate-jumps": "",
    refinement: "engine",
    "principal-axes": "engine rate-jumps refinement",
    "dense-grid": "engine refinement",
    "common-factors": "engine refinement",
    "finite-difference": "engine rate-jumps refinement",
  },
  [`${ENGINES}/common-factors`]: {
    tuning: "",
    asset: "tuning",
    task: "asset",
    plan: "tuning asset task",
    step: "tuning asset task plan",
    events: "tuning asset task plan step",
    run: "tuning task plan step events",
    adjoint: "tuning asset task plan step events run",
    extrapolate: "",
    error: "tuning task plan run extrapolate",
  },
  [`${ENGINES}/principal-axes`]: {
    tuning: "",
    barriers: "tuning",
    grid: "tuning barriers",
    residual: "tuning barriers grid",
    step: "tuning barriers grid residual",
    error: "tuning grid step",
  },
  [GRIDS]: {
    tuning: "",
    grid: "tuning",
    operator: "tuning grid",
    error: "tuning grid",
    solve: "tuning grid error",
    "time-stepping": "tuning grid operator solve",
    "space-time": "tuning grid operator solve",
  },
  [`${GRIDS}/time-stepping`]: { tuning: "", fused: "tuning" },
  "apps/cli/src": {
    "exit-code": "",
    build: "",
    io: "",
    options: "",
    workers: "io",
    print: "io",
    formats: "io options print",
    page: "print",
    commands: "exit-code build io options workers print formats",
  },
};

const WORKSPACE = "^(packages|apps)/";
const OWN_FOLDER = "^((?:packages|apps)/[^/]+)/";

const edges = Object.entries(EDGES).map(([folder, allowed]) => ({
  name: "forbidden-edge",
  comment: `${folder} may import ${allowed.join(", ") || "no other package"}.`,
  from: { path: `^${folder}/src/` },
  to: { path: WORKSPACE, pathNot: [`^${folder}/`, ...allowed.map((name) => `^packages/${name}/`)] },
}));

/** Matches a folder or a module of any of these names. */
const partsOf = (folder, names) => `^${folder}/(${names.join("|")})[/.]`;

const folderEdges = Object.entries(FOLDER_EDGES).flatMap(([folder, parts]) => {
  const names = Object.keys(parts);
  const listedParts = names.map((name, at) => {
    const allowed = parts[name].split(" ").filter(Boolean);
    const later = allowed.find((other) => !names.slice(0, at).includes(other));
    if (later) throw new Error(`${folder}/${name} names ${later}, which is not above it. That allows a cycle.`);
    return {
      name: "forbidden-folder-edge",
      comment: `${folder}/${name} may import ${allowed.join(", ") || "nothing else there"}.`,
      from: { path: partsOf(folder, [name]) },
      to: { path: `^${folder}/`, pathNot: partsOf(folder, [name, ...allowed]) },
    };
  });
  const unlisted = {
    name: "unlisted-folder",
    comment: "Say in .dependency-cruiser.cjs what a new folder may import.",
    from: { path: `^${folder}/[^/]+/`, pathNot: partsOf(folder, names) },
    to: {},
  };
  return [...listedParts, unlisted];
});

const rules = [
  ...edges,
  ...folderEdges,
  {
    name: "cycle",
    comment: "No module of the pricing package or the command imports itself by way of others.",
    from: { path: `^(${PRICING}|apps/cli/src)/` },
    to: { circular: true },
  },
  {
    name: "product-by-name",
    comment: "Reach a product through products/registry.ts.",
    from: { path: `^${PRICING}/`, pathNot: partsOf(PRICING, ["products", "index"]) },
    to: { path: `^${PRICING}/products/[^/]+/`, pathNot: `^${PRICING}/products/payoffs/` },
  },
  {
    name: "engine-by-name",
    comment: "Reach an engine through engines/registry.ts.",
    from: { path: `^${PRICING}/`, pathNot: `^${ENGINES}/` },
    to: { path: `^${ENGINES}/[^/]+/`, pathNot: `^${ENGINES}/refinement/` },
  },
  {
    name: "engine-reads-market",
    comment: "An engine sees the Model interface, and not the market that it is built from.",
    from: { path: `^${ENGINES}/` },
    to: { path: `^${PRICING}/model/`, pathNot: `^${PRICING}/model/(model|compare)\\.ts` },
  },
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
    comment: "A package's source may import only what its users will have installed, or what its build takes in.",
    from: { path: "^packages/[^/]+/src/" },
    to: { path: "node_modules/", pathNot: "node_modules/ml-levenberg-marquardt/", dependencyTypesNot: ["npm"] },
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
