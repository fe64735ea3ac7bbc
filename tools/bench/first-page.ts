import type { PatientClient } from '../stack/patient-client';
import { type Figure, median, secondsFor } from './benchmark';

/** The time of each page below `base`, as the median of this many requests. */
export async function firstPages(
  client: PatientClient,
  base: string,
  pages: string[],
  requests: number,
): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const page of pages) {
    const times: number[] = [];
    while (times.length < requests) times.push(1000 * (await secondsFor(() => client.call('GET', `${base}/${page}`))));
    const milliseconds = median(times);
    figures.push({
      what: `First page of \`${page}\``,
      measured: `${milliseconds.toFixed(0)} ms`,
      target: 'under 300 ms',
      met: milliseconds < 300,
    });
  }
  return figures;
}
