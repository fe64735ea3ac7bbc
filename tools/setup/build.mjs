// node tools/setup/build.mjs [FOLDER]: builds the project in that folder, or every project, into dist/.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { generateAssembly } from './assembly.mjs';
import { bundleLibrary, bundlePrograms } from './bundle.mjs';
import {
  chunksOf,
  CONTRACTS,
  entryPointsOf,
  FORECAST,
  LIBRARY,
  outputsOf,
  projectFolders,
  RUNTIME,
  WEB,
} from './projects.mjs';
import { generateProtos } from './protos.mjs';
import { root } from './root.mjs';
import { buildVendor } from './vendor.mjs';
import { buildWeb } from './web.mjs';

const [only] = process.argv.slice(2);
const folders = only ? [only] : projectFolders();
const outdated = only ? outputsOf(only) : ['dist/apps', 'dist/workers', 'dist/chunks', 'dist/postgres'];

for (const path of outdated) rmSync(join(root, path), { recursive: true, force: true });
if (folders.includes(CONTRACTS)) generateProtos();
if (folders.includes(FORECAST)) await generateAssembly();
const programs = folders.filter((folder) => folder !== LIBRARY).flatMap(entryPointsOf);
await Promise.all([
  programs.length > 0 && bundlePrograms(programs, only ? chunksOf(only) : 'chunks/all'),
  folders.includes(LIBRARY) && bundleLibrary(entryPointsOf(LIBRARY), chunksOf(LIBRARY)),
  folders.includes(RUNTIME) && buildVendor(),
  folders.includes(WEB) && buildWeb(),
]);
for (const { out } of programs.filter((program) => program.in.endsWith('.setup.ts')))
  spawnSync(process.execPath, [join(root, 'dist', `${out}.js`)]);
