import { Button } from '@mantine/core';
import { Dropzone, type FileWithPath } from '@mantine/dropzone';
import { Upload } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { Empty } from './states';

interface FileDropProps {
  title: string;
  onFiles: (files: File[]) => void;
  children: ReactNode;
}

/** Files of one name in several folders take their folders into their names, so that none hides another. */
function withOwnNames(files: FileWithPath[]): File[] {
  return files.map((file) => {
    if (!file.path || files.every((other) => other === file || other.name !== file.name)) return file;
    return new File([file], file.path.replace(/^\.?\//, '').replaceAll('/', '-'), file);
  });
}

/** Takes files or a folder that are dropped on it, or files that are chosen. */
export function FileDrop({ title, onFiles, children }: FileDropProps): ReactNode {
  const open = useRef<() => void>(null);
  const choose = (
    <Button variant="default" onClick={() => open.current?.()}>
      Choose files
    </Button>
  );
  return (
    <Dropzone
      onDrop={(files) => onFiles(withOwnNames(files))}
      openRef={open}
      activateOnClick={false}
      activateOnKeyboard={false}
      enablePointerEvents
      useFsAccessApi={false}
      inputProps={{ 'aria-label': 'Files' }}
      radius={10}
      p={0}
      bd="1.5px dashed #aab6c0"
    >
      <Empty icon={Upload} title={title} actions={choose}>
        {children}
      </Empty>
    </Dropzone>
  );
}

/** A file that is added again takes the place of the one with its name. */
export function withFiles(held: File[], added: File[]): File[] {
  return [...new Map([...held, ...added].map((file) => [file.name, file])).values()];
}
