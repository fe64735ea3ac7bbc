export * from './back-up';
export { type BackupFile, checkBackup } from './backup-file';
export * from './restore';
