import { NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useUrlState } from './url-state';

export interface Choice {
  value: string;
  label: string;
}

export const choicesOf = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

/** A search box that keeps its text in the URL under `name`. */
export function SearchFilter({ name, label }: { name: string; label: string }): ReactNode {
  const [{ [name]: value = '' }, change] = useUrlState();
  const box = useRef<HTMLInputElement>(null);
  const search = useDebouncedCallback((text: string) => change({ [name]: text.trim() }, { replace: true }), 250);
  useEffect(() => {
    if (box.current && box.current.value.trim() !== value && !search.isPending()) box.current.value = value;
  }, [value, search]);
  return (
    <TextInput
      ref={box}
      type="search"
      aria-label={label}
      placeholder={label}
      leftSection={<Search size={15} />}
      maxLength={200}
      flex="1 1 220px"
      maw={360}
      onChange={(event) => search(event.currentTarget.value)}
    />
  );
}

interface ChoiceFilterProps {
  name: string;
  label: string;
  /** What to call having no filter. */
  all: string;
  choices: (Choice | string)[];
}

/** A drop-down list that keeps its choice in the URL under `name`. */
export function ChoiceFilter({ name, label, all, choices }: ChoiceFilterProps): ReactNode {
  const [{ [name]: value = '' }, change] = useUrlState();
  const listed = [{ value: '', label: all }, ...choices].map((each) =>
    typeof each === 'string' ? { value: each, label: each } : each,
  );
  return (
    <NativeSelect
      aria-label={label}
      maw={240}
      data={listed.some((each) => each.value === value) ? listed : [...listed, value]}
      value={value}
      onChange={(event) => change({ [name]: event.currentTarget.value })}
    />
  );
}
