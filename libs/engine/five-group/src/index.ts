export { fiveGroup } from './five-group';
