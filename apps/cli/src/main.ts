import { messageOf, Refusal } from '@sparewise/domain';
import { packagePath } from '@sparewise/platform-runtime';
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';

/** Each is a file in commands/ that exports `define`. Only the one asked for is loaded, so help answers at once. */
const COMMANDS: Record<string, string> = {
  plan: 'decide what to stock, where, when to reorder and how much',
  orders: 'list what to order now under the policies in effect, and what may run out',
  results: 'show month by month what came of the changes that took effect',
  compare: 'replay every strategy on your own history, beside today’s policies',
  study: 'repeat one of the papers’ studies on your own data',
  forecast: 'forecast the series in a file',
  inspect: 'show how a file is read',
  network: 'plan a network of repairable parts',
  export: 'write policies in an ERP’s own format',
  drift: 'compare the approved policies with the ERP, and settle what differs',
  connections: 'set up live connections to ERPs, pull from them and push to them',
  imports: 'add, list and undo the imports of a workspace',
  serve: 'open the planner’s workbench in a browser',
  'dead-letters': 'list the messages that services gave up on, and send them again',
  backup: 'write all workspaces to one file',
  restore: 'fill a new state folder or database from a backup',
};

async function run(args: string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const program = new Command('sparewise').description('Sparewise plans spare parts.').version(version).exitOverride();
  const wanted = args[0] === 'help' ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary).option('--json', 'print the result as JSON');
    if (name !== wanted) continue;
    const { define } = (await import(`./commands/${name}.command.ts`)) as { define: (command: Command) => void };
    define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

run(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    process.exitCode = error instanceof Refusal ? 2 : 1;
    console.error(`sparewise: ${messageOf(error)}`);
    if (process.argv.includes('--json')) console.log(JSON.stringify({ error: messageOf(error) }));
    if (process.env.SPAREWISE_DEBUG) console.error(error);
  }
});
