// npx tsx tools/oilfield/generate.ts FOLDER [PARTS] [SEED]: writes a generated network of repairable parts.
import { writeNetworkFolder } from './folder';
import { generateOilfield } from './oilfield';

const [folder, ...numbers] = process.argv.slice(2);
const [parts = 200, seed = 1] = numbers.map(Number);
if (!folder || !Number.isInteger(parts) || parts < 1 || !Number.isInteger(seed)) {
  console.error('Usage: npx tsx tools/oilfield/generate.ts FOLDER [PARTS] [SEED]');
  process.exit(2);
}
writeNetworkFolder(folder, generateOilfield({ parts, seed }));
