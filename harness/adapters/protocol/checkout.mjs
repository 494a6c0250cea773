// node checkout.mjs PACKAGE FOLDER: builds a working copy, and links it where the adapter imports it.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";

const [name, source] = process.argv.slice(2);
const { scripts, dependencies = {} } = JSON.parse(
  readFileSync(join(source, "package.json"), "utf8"),
);

/** @param {string[]} words @param {"inherit" | "ignore"} stdio */
const npm = (words, stdio = "inherit") =>
  spawnSync("npm", words, { cwd: source, stdio }).status === 0;

// A package from the registry keeps its build script, but has nothing left to build from.
const hasBuild =
  scripts?.build && ["src", "tsconfig.json"].some((part) => existsSync(join(source, part)));
const needs = hasBuild ? "--include=dev" : "--omit=dev";
const isReady =
  (!hasBuild && Object.keys(dependencies).length === 0) || npm(["ls", needs], "ignore");
const install = ["install", needs, "--no-save", "--ignore-scripts", "--no-audit", "--no-fund"];
if (!(isReady || npm(install)) || (hasBuild && !npm(["run", "build"]))) process.exit(1);

const link = join("node_modules", name);
mkdirSync(dirname(link), { recursive: true });
if (!existsSync(link)) symlinkSync(source, link);
