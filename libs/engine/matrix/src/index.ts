export { matrix } from './matrix';
