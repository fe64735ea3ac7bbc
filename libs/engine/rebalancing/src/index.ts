export { planMoves } from './moves';
