import {
  type FileReport,
  type GivenSettings,
  type ImportSettings,
  InputError,
  Refusal,
  resolveSettings,
} from '@sparewise/domain';
import { counted } from '@sparewise/engine-catalogue';
import {
  canSpareRejected,
  type FilePlan,
  OpenQuestions,
  precedenceOf,
  readingOf,
  readInput,
  refuseRejected,
  setRejectedAside,
  surveyFiles,
} from '@sparewise/files-erp';
import type { Transaction } from '@sparewise/platform-database';
import { isDeepStrictEqual } from 'node:util';
import { Any } from 'typeorm';
import { FileEntity, ImportEntity, type Missing, MovementEntity, RetiredRowEntity } from '../ledger/entities';
import { addFile, filesInForce, type LedgerFile, reportsOf } from '../ledger/files';
import { importsInForce, startImport } from '../ledger/import-log';
import { describeMissing } from '../ledger/missing';
import { noteOverlaps } from '../ledger/overlaps';
import { refuseCycles } from '../ledger/references';
import { markRepeats } from '../ledger/repeats';
import { retireZeroed, settleMissing } from '../ledger/retirement';
import { openSource, type Source } from '../ledger/sources';
import { isFromMaximo, tellStoreroomsApart } from '../ledger/storerooms';
import { addLayer, givenSettings } from '../workspace/settings-layers';
import type { FileSet } from './file-set';
import type { SpooledFile, Upload } from './spool';
import { digestOf, type StoredFile, storeFile } from './store-file';
import { unreadReport } from './unread-report';

/** Past this many rows the query planner is told of them at once. */
const ROWS_TO_ANALYSE = 100_000;
/** A fifth of PostgreSQL's usual sample will do until autovacuum takes its own. */
const STATISTICS_TARGET = 20;

/** The layouts whose files say where their rules lie in the ERP. One that is stored without that is read again. */
const WITH_PLACES = /^(sap-material|sap-mb52|maximo-inventory|odoo-reord|erpnext-item|business-central-items|dynamics)/;

/** A row of a sheet with a column per period gives many movements, and counts as a duplicate by their share. */
function countDuplicates({ rows }: FileReport, share: number): void {
  const duplicates = Math.floor(rows.used * Math.min(1, Math.max(0, share)) + 1e-6);
  rows.used -= duplicates;
  rows.duplicate += duplicates;
}

/** One set of files on its way into the ledger, within one transaction. */
export class ImportRun {
  readonly reports: FileReport[] = [];
  /** Why files were refused. With any of them the transaction must not commit. */
  readonly problems: string[] = [];
  /** On the import as a whole. */
  readonly remarks: string[] = [];
  changed = false;
  private added = 0;
  private repeated = 0;
  private hasDemand = false;
  private matrixFile: string | undefined;

  private constructor(
    private readonly transaction: Transaction,
    private readonly source: Source,
    readonly number: number,
    private readonly set: FileSet,
    private readonly signal: AbortSignal,
  ) {}

  static async of(
    transaction: Transaction,
    { options }: Upload,
    set: FileSet,
    signal: AbortSignal,
  ): Promise<ImportRun> {
    const source = await openSource(transaction, options.workspace, options.source);
    const run = new ImportRun(
      transaction,
      source,
      await startImport(transaction, source, 'files', options.actor),
      set,
      signal,
    );
    await run.importAll(options);
    return run;
  }

  private async importAll({ skipRejected, full }: Upload['options']): Promise<void> {
    const { transaction, source, set } = this;
    const before = await givenSettings(transaction, source.workspace);
    if (set.settings)
      await addLayer(transaction, source.workspace, { kind: 'file', settings: set.settings }, this.number);
    const stated = resolveSettings(set.settings ?? before).import;
    const settings = { ...stated, skip_rejected: skipRejected || stated.skip_rejected };
    await this.importFiles(settings);
    await this.guarded(async () => refuseCycles(transaction, await filesInForce(transaction, source.workspace)));
    if (this.problems.length > 0) return;

    this.changed ||= !isDeepStrictEqual(before, await givenSettings(transaction, source.workspace));
    const rejected = this.reports.reduce((total, { rows }) => total + rows.rejected, 0);
    if (full && rejected > 0) {
      this.problems.push('A full snapshot would retire what its rejected rows stand for. Mend them first.');
      return;
    }
    const missing = await this.findMissing(full);
    await transaction.manager.update(
      ImportEntity,
      { workspace: source.workspace, number: this.number },
      {
        ...{ fileNames: set.names, rowsAdded: this.added, rowsRepeated: this.repeated, rowsRejected: rejected },
        ...{ reports: JSON.stringify(this.reports), full, missing },
      },
    );
    if (this.added + this.repeated >= ROWS_TO_ANALYSE && this.changed) {
      await transaction.query(
        `SET LOCAL default_statistics_target = ${STATISTICS_TARGET};
         ANALYZE (SKIP_LOCKED) movements (source_id, file_id, day, repeated, part, site, type), master_rows (file_id, kind),
           movement_bundles (file_id, part)`,
      );
    }
  }

  /** Reads the files in the order of their precedence, and reports on them in the order in which they came. */
  private async importFiles(settings: ImportSettings): Promise<void> {
    const plans = await surveyFiles(this.set.tables, { settings, mapping: this.set.mapping });
    this.hasDemand = plans.some(
      ({ sheets, questions }) => questions.length > 0 || sheets.some(({ hasDemand }) => hasDemand),
    );
    // Where there is no demand at all, a file that was not understood is likely to be it.
    const hasAny =
      this.hasDemand ||
      (await filesInForce(this.transaction, this.source.workspace)).some(
        ({ withId, withoutId }) => withId + withoutId > 0,
      );
    const mayLeaveOut = hasAny && plans.some(({ leftOut }) => leftOut === undefined);
    const reports = new Map<FilePlan, FileReport[]>();
    for (const plan of plans.toSorted((a, b) => precedenceOf(a) - precedenceOf(b))) {
      const leftOut = mayLeaveOut ? plan.leftOut : undefined;
      const refusal = leftOut ? undefined : await this.guarded(() => this.importFile(plan, settings));
      const questions = refusal instanceof OpenQuestions ? refusal.questions : undefined;
      if (leftOut) this.remarks.push(`${plan.file.name} was left out: ${leftOut}`);
      const read = this.reports.splice(0);
      reports.set(
        plan,
        read.length > 0 ? read : await unreadReport(plan.file, settings.encoding, { leftOut, questions }),
      );
    }
    this.reports.push(...plans.flatMap((plan) => reports.get(plan) ?? []));
  }

  private async sourceFiles(): Promise<LedgerFile[]> {
    const files = await filesInForce(this.transaction, this.source.workspace);
    return files.filter(({ sourceId }) => sourceId === this.source.id);
  }

  /** A full snapshot is always news, since it says that the ERP holds just this today. */
  private async findMissing(full: boolean): Promise<Missing | null> {
    this.changed ||= full;
    if (!this.changed || this.number === 1) return null;
    const { number, repeated } = this;
    const missing = await settleMissing(this.transaction, await this.sourceFiles(), {
      number,
      full,
      repeats: repeated > 0,
    });
    const what = describeMissing(missing);
    if (what === '') return null;
    this.remarks.push(
      full
        ? `Retired, since the snapshot lacks them: ${what}.`
        : `Missing since earlier imports, and still counted: ${what}. To retire them, import the files as a full snapshot (--full).`,
    );
    return missing;
  }

  /** A refusal is noted and the next file is still read, so that the planner learns of every problem at once. */
  private async guarded(step: () => Promise<void>): Promise<Refusal | undefined> {
    await this.transaction.query('SAVEPOINT step');
    try {
      await step();
      await this.transaction.query('RELEASE step');
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.problems.push(error.message);
      await this.transaction.query('ROLLBACK TO step');
      return error;
    }
  }

  private async importFile(plan: FilePlan<SpooledFile>, settings: ImportSettings): Promise<void> {
    const { transaction, source, set } = this;
    const [{ mapping }, { file }] = [set, plan];
    const isSpared = (report: FileReport): boolean => canSpareRejected(report, plan, this.hasDemand);
    const check = (report: FileReport): void =>
      settings.skip_rejected || isSpared(report) ? undefined : refuseRejected(report);
    const spelling = [settings.date_order, settings.decimal_mark, settings.encoding];
    const reading = digestOf([spelling, mapping, mapping?.files && file.name, ...readingOf(plan)]);
    const known = await filesInForce(transaction, source.workspace);
    const twin = known.find(({ sourceId, digest }) => sourceId === source.id && digest === file.digest);
    if (
      twin?.reading === reading &&
      plan.sheets.length > 0 &&
      plan.questions.length === 0 &&
      !this.isOvertaken(twin, known) &&
      (await this.isWhole(twin))
    )
      return check(await this.hold(twin, file));

    const id = await addFile(transaction, source, { ...file, heldBy: [this.number], feed: false, reading });
    const batches = readInput(file, { settings, mapping, plan });
    const stored = await storeFile(
      transaction,
      { sourceId: source.id, id, name: file.name },
      batches,
      this.signal,
      (report) => (isSpared(report) ? setRejectedAside(report) : undefined),
    );
    this.reports.push(stored.report);
    check(stored.report);
    if (stored.report.kinds.includes('matrix')) return this.takeMatrix(id, stored);
    this.changed = true;
    if (this.problems.length === 0) await this.settle(id, stored, twin);
  }

  /** Master data that a later file has replaced is imported anew: whoever sends it again wants it back. */
  private isOvertaken(twin: LedgerFile, known: LedgerFile[]): boolean {
    const digests = new Set(this.set.tables.map(({ digest }) => digest));
    const cameWithItBefore = ({ sourceId, digest, heldBy }: LedgerFile): boolean =>
      sourceId === twin.sourceId && digests.has(digest) && heldBy[0] !== this.number;
    const rivals = known.filter((file) => file.id > twin.id && !cameWithItBefore(file));
    return rivals.some(({ masterKinds }) => masterKinds.some((kind) => twin.masterKinds.includes(kind)));
  }

  /** Whether the ledger has all that the file gives today. */
  private async isWhole(twin: LedgerFile): Promise<boolean> {
    const { transaction, source } = this;
    const report = (await reportsOf(transaction, [twin])).get(twin.id);
    if (report && WITH_PLACES.test(report.layout) && report.kinds.includes('policies') && !report.places) return false;
    const snapshots = (await importsInForce(transaction, source.workspace)).filter(({ full }) => full);
    const byImport = Any(snapshots.map(({ number }) => number));
    return !(await transaction.manager.existsBy(RetiredRowEntity, { fileId: twin.id, byImport }));
  }

  /** The ledger has this very file. The import holds it too, so that it outlasts an undo of the first. */
  private async hold(twin: LedgerFile, file: SpooledFile): Promise<FileReport> {
    await this.transaction.manager.update(FileEntity, twin.id, { heldBy: [...twin.heldBy, this.number] });
    const report = { ...((await reportsOf(this.transaction, [twin])).get(twin.id) as FileReport), name: file.name };
    countDuplicates(report, 1);
    report.remarks.push(`The same file came with import ${twin.heldBy[0]}.`);
    this.reports.push(report);
    this.repeated += twin.withId + twin.withoutId;
    return report;
  }

  private async settle(id: number, { report, rows, demandRows }: StoredFile, twin?: LedgerFile): Promise<void> {
    const { transaction, source } = this;
    if (twin) {
      await transaction.manager.update(FileEntity, twin.id, { replacedBy: id });
      await transaction.manager.update(MovementEntity, { fileId: twin.id, repeated: false }, { repeated: true });
      report.remarks.push(`It takes the place of the same file in import ${twin.heldBy[0]}.`);
    }
    const renamed = isFromMaximo(report) ? await tellStoreroomsApart(transaction, await this.sourceFiles()) : [];
    if (renamed.length > 0)
      report.remarks.push(`Two sites have a storeroom of one name, so these are now called ${renamed.join(', ')}.`);
    const all = await filesInForce(transaction, source.workspace);
    const inForce = all.filter(({ sourceId }) => sourceId === source.id);
    const [file] = inForce.filter((one) => one.id === id);
    const zeroed = await retireZeroed(transaction, file, inForce, this.number);
    if (zeroed > 0) report.remarks.push(`It sets ${counted(zeroed, 'total')} of an earlier sheet to zero.`);
    const repeats = await markRepeats(transaction, inForce, { files: twin ? [file, twin] : [file] });
    report.remarks.push(...(await noteOverlaps(transaction, file, all)));
    const repeated = Math.min(rows, Math.max(0, repeats.movements));
    this.repeated += repeated;
    this.added += rows - repeated;
    if (demandRows > 0) countDuplicates(report, repeats.demand / demandRows);
    if (repeats.corrected > 0) {
      const rowCount = counted(repeats.corrected, 'earlier movement');
      report.remarks.push(
        `It corrects ${rowCount}: the id, part and site are the same, and the date or quantity is not.`,
      );
    }
  }

  /** A matrix is a setting, so the ledger keeps nothing of its file. */
  private async takeMatrix(id: number, { report, matrix }: StoredFile): Promise<void> {
    if (this.matrixFile)
      throw new InputError(`${this.matrixFile} and ${report.name} each hold a matrix. Keep one of them.`);
    this.matrixFile = report.name;
    const given = (cells: Record<string, string>[]): GivenSettings => ({ matrix: { cells } }) as GivenSettings;
    matrix.rows.forEach((row, at) => resolveSettings(given([row]), `${report.name}, line ${matrix.lines[at]}`));
    const { cells } = resolveSettings(given(matrix.rows), report.name).matrix;
    await addLayer(this.transaction, this.source.workspace, { kind: 'matrix', settings: given(cells) }, this.number);
    await this.transaction.manager.delete(FileEntity, id);
  }
}
