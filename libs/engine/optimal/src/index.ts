export { optimal } from './optimal';
