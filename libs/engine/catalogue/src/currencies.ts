import { InputError, type Settings } from '@sparewise/domain';

const SYMBOLS = new Map([
  ['€', 'EUR'],
  ['£', 'GBP'],
]);

function codeOf(currency: string): string {
  return SYMBOLS.get(currency.trim()) ?? currency.trim().toUpperCase();
}

/** Turns prices into the workspace's currency. */
export class Currencies {
  /** As the settings state it, or else the only one among the prices that has no exchange rate. */
  readonly own: string | undefined;
  private readonly rates: Map<string, number>;

  constructor(settings: Settings, inPrices: string[]) {
    this.rates = new Map(Object.entries(settings.import.exchange_rates).map(([name, rate]) => [codeOf(name), rate]));
    const unconverted = [...new Set(inPrices.map(codeOf))].filter((code) => (this.rates.get(code) ?? 1) === 1).sort();
    if (settings.currency === undefined && unconverted.length > 1) {
      throw new InputError(
        `Prices are in ${unconverted.join(' and ')}. Name the one to plan in with the setting currency, ` +
          'and give the others under import.exchange_rates.',
      );
    }
    this.own = settings.currency ?? unconverted[0];
  }

  /** What one unit of the currency is worth. Undefined where no rate is given. */
  rate(currency: string | undefined): number | undefined {
    if (currency === undefined || (this.own !== undefined && codeOf(currency) === codeOf(this.own))) return 1;
    return this.rates.get(codeOf(currency));
  }
}
