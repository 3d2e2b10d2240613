// A fresh copy of the repository, as git would hand it to someone with only Node and npm.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { libraries, npm, root, run, scratchFolder, write } from "../support/project";
import { expectToPriceAnExample, INSTALL } from "./checks";

const scratch = scratchFolder();
const repository = join(scratch, "fullgrid.git");

// A commit of the working tree, so that changes are proved before they are committed.
beforeAll(() => {
  run(scratch, "git", "init", "--quiet", "--bare", "--initial-branch=main", repository);
  const git = [
    "--git-dir",
    repository,
    "--work-tree",
    root,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
  ];
  run(root, "git", ...git, "add", "--all");
  run(root, "git", ...git, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "--message", "Snapshot");
});

test("npm installs a working command from git", () => {
  const project = join(scratch, "user");
  write(join(project, "package.json"), "{}");
  npm(project, ...INSTALL, `git+${pathToFileURL(repository)}`);
  expectToPriceAnExample(project);
});

test("`changeset version` gives every package the same version, 0.1.0 at first", () => {
  const clone = join(scratch, "clone");
  run(scratch, "git", "clone", "--quiet", repository, clone);
  const folders = [...libraries.map((name) => `packages/${name}`), "apps/cli"];
  const versions = () =>
    folders.map((folder) => JSON.parse(readFileSync(join(clone, folder, "package.json"), "utf8")).version);
  const [before] = versions();
  run(clone, process.execPath, join(root, "node_modules/@changesets/cli/bin.js"), "version");
  const after = versions();
  expect(after).toEqual(folders.map(() => (before === "0.0.0" ? "0.1.0" : after[0])));
  expect(readFileSync(join(clone, "packages/tt-core/CHANGELOG.md"), "utf8")).toContain(`## ${after[0]}`);
});

test("the lock file names no registry", () => {
  expect(readFileSync(join(root, "pnpm-lock.yaml"), "utf8")).not.toMatch(/tarball:/);
});
