import { type GivenSettings, InputError, type Mapping } from '@sparewise/domain';
import { classifyFile, readMapping, readSettings, resolveMapping } from '@sparewise/files-erp';
import { parseJson } from '../parse-json';
import type { SpooledFile, Upload } from './spool';

/** An upload, sorted by what each file is for. */
export interface FileSet {
  tables: SpooledFile[];
  settings?: GivenSettings;
  mapping?: Mapping;
  /** The files that play a part. */
  names: string[];
  remarks: string[];
}

function theOnly(files: SpooledFile[], what: string): SpooledFile | undefined {
  if (files.length < 2) return files[0];
  throw new InputError(`${files.map(({ name }) => name).join(' and ')} each hold ${what}. Keep one of them.`);
}

export async function sortFiles({ options, files }: Upload): Promise<FileSet> {
  const classify = async (mapping?: Mapping) => {
    const classified = [];
    for (const file of files) classified.push({ file, ...(await classifyFile(file, mapping)) });
    return classified;
  };
  const given = options.mappingJson ? resolveMapping(parseJson(options.mappingJson, 'mapping'), 'mapping') : undefined;
  let classified = await classify(given);
  const having = (role: string): SpooledFile[] => classified.filter((one) => one.role === role).map(({ file }) => file);
  const mappingFile = given ? undefined : theOnly(having('mapping'), 'a mapping');
  const mapping = mappingFile ? await readMapping(mappingFile) : given;
  if (mappingFile) classified = await classify(mapping);
  const settingsFile = theOnly(having('settings'), 'settings');
  return {
    tables: having('table'),
    settings: settingsFile && (await readSettings(settingsFile)),
    mapping,
    names: classified.filter(({ role }) => role !== 'ignored').map(({ file }) => file.name),
    remarks: classified.flatMap((one) =>
      one.role === 'ignored' ? `${one.file.name} was left out: ${one.reason}` : [],
    ),
  };
}
