import { Group, NativeSelect, Stack } from '@mantine/core';
import { CRITICALITIES, type FileMapping, type FileReport, MOVEMENT_TYPES } from '@sparewise/domain';
import { shorten } from '@sparewise/files-report';
import type { ReactNode } from 'react';
import { sentence } from '../labels';
import { DataTable } from '../ui/data-table';
import { choicesOf } from '../ui/filters';
import { keysOf } from '../ui/url-state';
import { type CodeSection, fieldOf, fieldsFor, LAYOUTS, unknownCodes, withField } from './mapping';

const SPELLINGS = {
  layout: ['The file holds', Object.fromEntries([...LAYOUTS].map(([name, { title }]) => [name, title]))],
  date_order: ['Dates', { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' }],
  decimal_mark: ['Numbers', { point: '1,234.5', comma: '1.234,5' }],
  sign: ['An issue is', { positive: 'Positive', negative: 'Negative' }],
} satisfies Partial<Record<keyof FileMapping, [string, Record<string, string>]>>;

const CODES: Record<CodeSection, { title: string; meanings: readonly string[] }> = {
  movement_types: { title: 'Movement type', meanings: [...MOVEMENT_TYPES, 'ignore'] },
  criticalities: { title: 'Criticality', meanings: CRITICALITIES },
};

interface EditorProps {
  report: FileReport;
  mapping: FileMapping;
  onChange: (mapping: FileMapping) => void;
}

function ColumnChoices({ report, mapping, onChange }: EditorProps): ReactNode {
  const fields = fieldsFor(report, mapping).map((value) => ({ value, label: sentence(value) }));
  const columns = report.columns.map(({ label }, at) => ({ label: label || `Column ${at + 1}`, at }));
  const examplesIn = (at: number): string =>
    [...new Set(report.sample.map((cells) => cells[at]).filter(Boolean))].slice(0, 3).join('  ·  ');
  return (
    <DataTable
      label={`Columns of ${report.name}`}
      rows={columns}
      columns={[
        { title: 'Column in the file', cell: ({ label }) => label, width: '25%' },
        {
          title: 'Read as',
          width: 240,
          cell: ({ label, at }) => (
            <NativeSelect
              size="xs"
              miw={140}
              aria-label={`Read ${label} as`}
              data={[{ value: '', label: 'Not read' }, ...fields]}
              value={fieldOf(report, mapping, at)}
              onChange={(event) => onChange(withField(report, mapping, at, event.currentTarget.value))}
            />
          ),
        },
        {
          title: 'First values',
          cell: ({ at }) => <span className="soft">{shorten(examplesIn(at), 90)}</span>,
          kind: 'prose',
        },
      ]}
    />
  );
}

/** The ERP's own codes that were not understood, and those that the user has explained. */
function CodeChoices({ section, report, mapping, onChange }: EditorProps & { section: CodeSection }): ReactNode {
  const { title, meanings } = CODES[section];
  const chosen = new Map<string, string>(Object.entries(mapping[section] ?? {}));
  const codes = [...new Set([...chosen.keys(), ...unknownCodes(report, section)])].sort();
  const choose = (code: string, meaning: string): void => {
    const others = [...chosen].filter(([name]) => name !== code);
    onChange({ ...mapping, [section]: Object.fromEntries(meaning ? [...others, [code, meaning]] : others) });
  };
  return (
    <DataTable
      label={`${title} codes of ${report.name}`}
      rows={codes}
      rowKey={(code) => code}
      columns={[
        { title, cell: (code) => code, width: '25%' },
        {
          title: 'Means',
          width: 240,
          cell: (code) => (
            <NativeSelect
              size="xs"
              miw={140}
              aria-label={`Meaning of ${code}`}
              data={[
                { value: '', label: 'Not known' },
                ...meanings.map((value) => ({ value, label: sentence(value) })),
              ]}
              value={chosen.get(code) ?? ''}
              onChange={(event) => choose(code, event.currentTarget.value)}
            />
          ),
        },
        {
          title: 'Its rows',
          cell: (code) => (chosen.has(code) ? 'Are read' : <span className="bad">Are not used</span>),
        },
      ]}
    />
  );
}

export function MappingEditor({
  report,
  mapping,
  onChange,
}: Omit<EditorProps, 'report'> & { report?: FileReport }): ReactNode {
  return (
    <Stack gap="sm">
      <Group gap="xs">
        {Object.entries(SPELLINGS).map(([name, [label, choices]]) => (
          <NativeSelect
            key={name}
            size="xs"
            label={label}
            data={[{ value: '', label: 'As recognised' }, ...choicesOf(choices)]}
            value={mapping[name as keyof typeof SPELLINGS] ?? ''}
            onChange={(event) => onChange({ ...mapping, [name]: event.currentTarget.value || undefined })}
          />
        ))}
      </Group>
      {report && <ColumnChoices report={report} mapping={mapping} onChange={onChange} />}
      {report &&
        keysOf(CODES).map((section) => (
          <CodeChoices key={section} section={section} report={report} mapping={mapping} onChange={onChange} />
        ))}
    </Stack>
  );
}
