import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

const ENDINGS = ".csv,.tsv,.txt,.xlsx,.ods,.json";

interface Props {
  onFiles: (files: File[]) => void;
  children: ComponentChildren;
}

/** Looks like a button, or as its class says, and opens the browser's choice of files. */
export function FilePicker(props: Props & { class?: string; label?: string; multiple?: boolean }): JSX.Element {
  const { onFiles, children, label, multiple } = props;
  const [isOver, setOver] = useState(false);
  const take = (files: FileList | null | undefined): void => {
    setOver(false);
    if (files?.length) onFiles([...files]);
  };
  const onChange = (input: HTMLInputElement): void => {
    take(input.files);
    // So that the same file can be chosen again once it has been mended.
    input.value = "";
  };
  return (
    <label
      class={`picker ${props.class ?? "button"}${isOver ? " over" : ""}`}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={({ dataTransfer }) => take(dataTransfer?.files)}
    >
      <input
        type="file"
        class="unseen"
        accept={ENDINGS}
        multiple={multiple}
        aria-label={label}
        onChange={({ currentTarget }) => onChange(currentTarget)}
      />
      {children}
    </label>
  );
}

export function DropZone({ onFiles, children }: Props): JSX.Element {
  return (
    <FilePicker class="drop" multiple onFiles={onFiles}>
      <span>
        Drop files here, or <u>choose files</u>
      </span>
      <small>{children}</small>
    </FilePicker>
  );
}
