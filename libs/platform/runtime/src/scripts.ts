// Programs and the packages that every start needs are built into a few large scripts, whose compiled code is kept.
// tools/setup/bundle.mjs and vendor.mjs make them. Each file in dist/apps and dist/workers only calls `program`.
import { accessSync, constants, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { isMainThread, threadId } from 'node:worker_threads';
import { packagePath } from './package-root';

/** What a script exports: its modules by name, each run when it is first asked for. */
type Modules = Record<string, () => unknown>;

/** How a script names a package in dist/vendor/GROUP.js. */
const VENDORED = /^vendored:(?<group>\w+):(?<specifier>.+)$/;

const loaded = new Map<string, Modules>();
/** The scripts that had no compiled code, by the file that it belongs in. */
const compiledHere = new Map<string, Script>();

function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** An installation that cannot be written to compiles at each start instead. */
function saveIfPossible(file: string, script: Script): void {
  const draft = `${file}.${process.pid}.${threadId}.cache`;
  try {
    accessSync(dirname(file), constants.W_OK);
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, file);
  } catch {
    return;
  }
}

/** Code suits one version of V8 with one set of flags. */
const cacheEnding = (): string => `${cachedDataVersionTag()}.cache`;

function saveCompiled(): void {
  for (const [file, script] of compiledHere) if (file.endsWith(cacheEnding())) saveIfPossible(file, script);
}

function requireFrom(file: string, use: string): (name: string) => unknown {
  const installed = createRequire(file);
  return (name) => {
    const { group, specifier } = VENDORED.exec(name)?.groups ?? {};
    return group ? modulesOf(`vendor/${group}`, use)[specifier]() : installed(name);
  };
}

/** The first run leaves V8's compiled code beside the file, and later runs of the same `use` start from it. */
function load(file: string, use: string): Modules {
  const source = readFileSync(file, 'utf8');
  // V8 checks little more than the source's length, so the name carries the source's own stamp: its first line.
  const stamp = source.slice(3, source.indexOf('\n'));
  const cacheFile = `${file}.${stamp}.${use}.${cacheEnding()}`;
  const cachedData = readIfThere(cacheFile);
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, requireFrom(file, use), file, dirname(file), pathToFileURL(file).href);
  if (!cachedData || script.cachedDataRejected) compiledHere.set(cacheFile, script);
  return module.exports;
}

function modulesOf(script: string, use: string): Modules {
  const modules = loaded.get(script) ?? load(packagePath('dist', `${script}.js`), use);
  loaded.set(script, modules);
  return modules;
}

/** Runs one program of a script in dist/, and gives its exports. Commands run different code, so each keeps its own. */
export function program(script: string, name: string): unknown {
  const [command = ''] = process.argv.slice(2);
  const use = name.replace(/\W/g, '-') + (/^[a-z][a-z-]*$/.test(command) ? `-${command}` : '');
  const exports = modulesOf(script, use)[name]();
  // A thread is ended without notice, so it cannot wait for its exit.
  if (!isMainThread) saveCompiled();
  return exports;
}

if (isMainThread) process.once('exit', (status) => status === 0 && saveCompiled());
