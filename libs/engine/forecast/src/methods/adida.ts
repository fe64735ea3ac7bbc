// The loops of both methods are in assembly/adida.ts.
import { blockForecaster } from '../flat-forecaster';

/**
 * Units a period: tuned smoothing of sums of L periods, over L, where L is the mean interval (Nikolopoulos et al. 2011).
 *
 * Example: 0, 4, 0, 0, 0, 8 has L = 3. From their mean of 6, the sums 4 and 8 smooth at 0.1 to 6.02, and 6.02 / 3 = 2.007.
 */
export const adida = blockForecaster(({ methods }, { compat }) => methods.adida(compat));

/**
 * Units a period: the mean of ADIDA's rates at every level from 1 to L (Petropoulos and Kourentzes 2015).
 *
 * Example: the same history gives 2.125, 2.02 and 2.007 at the levels 1, 2 and 3, and their mean is 2.051.
 */
export const imapa = blockForecaster(({ methods }, { compat }) => methods.imapa(compat));
