import { messageOf, Refusal } from '@sparewise/domain';
import { Command } from 'commander';
import type { CatalogueOptions } from './layout';
import { writeCatalogue } from './write-catalogue';

const program = new Command('generate')
  .description('Write an invented spare-parts catalogue as an input folder.')
  .argument('<folder>', 'where to write it; files of the same names are replaced')
  .option('--seed <number>', 'the same seed gives the same catalogue', Number, 1)
  .option('--parts <count>', 'number of parts', Number, 300)
  .option('--sites <count>', 'number of sites', Number, 5)
  .option('--months <count>', 'months of history', Number, 48)
  .option('--movements-per-part-site <count>', 'scale demand to about this many ledger rows', Number)
  .parse();

try {
  const [folder] = program.args;
  const options = program.opts<CatalogueOptions>();
  const { movements } = writeCatalogue(folder, options);
  console.log(`Wrote ${options.parts} parts at ${options.sites} sites, with ${movements} movements, to ${folder}`);
} catch (error) {
  console.error(`generate: ${messageOf(error)}`);
  process.exitCode = error instanceof Refusal ? 2 : 1;
}
