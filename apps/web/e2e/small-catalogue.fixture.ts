export const SCRIPT_PART = '<script>alert(1)</script>';
export const IMAGE_DESCRIPTION = '<img src=x onerror=alert(2)>';

const PARTS = ['BEARING', 'SEAL', 'V/1 #2 &3?', SCRIPT_PART];

/** Each part is drawn once a month for two years. */
const withdrawals = PARTS.flatMap((part, index) =>
  Array.from({ length: 24 }, (_, month) => ({
    date: new Date(Date.UTC(2024, month, 15 + index)).toISOString().slice(0, 10),
    part,
    quantity: 1 + ((month + index) % 3),
  })),
);

export const file = (name: string, lines: string[]) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(lines.join('\n')),
});

export const movements = file('movements.csv', [
  'date,part,quantity',
  ...withdrawals.map(({ date, part, quantity }) => `${date},${part},${quantity}`),
]);

/** The same movements under labels and a code that no layout knows, with a bad row on line 98. */
export const storeLog = file('store-log.csv', [
  'Wann;Ding;Zahl;Grund',
  ...withdrawals.map(({ date, part, quantity }) => `${date};${part};${quantity};Z77`),
  '2025-03-03;SEAL;plenty;Z77',
]);

export const parts = file('parts.csv', [
  'part,description,unit_cost,lead_time_days',
  ...PARTS.map((part) => `${part},${part === SCRIPT_PART ? IMAGE_DESCRIPTION : 'Spare'},40,30`),
]);

/** Far too much stock, so that a review changes every policy. */
export const policies = file('policies.csv', [
  'part,reorder_point,order_quantity',
  ...PARTS.map((part) => `${part},90,90`),
]);

export function asUpload(...files: ReturnType<typeof file>[]) {
  const form = new FormData();
  for (const { name, buffer } of files) form.append('files', new Blob([buffer]), name);
  return form;
}
