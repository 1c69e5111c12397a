/** Controls, each under its label and above its line of help. */
import type { JSX } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";

export type Entry = readonly [value: string, text: string];

export interface Words {
  label: string;
  help?: string;
  /** The label is only read out, as in a table whose header says the same. */
  isBare?: boolean;
}

type Tie = { id: string; "aria-describedby"?: string };
type Bound<Value> = Words & { value: Value; onChange: (value: Value) => void };

/** The field stands out until something else is chosen. */
export const UNCHOSEN: Entry = ["", "Choose…"];

const TYPING_MILLISECONDS = 400;

export function Field({ label, help, isBare, children }: Words & { children: (tie: Tie) => JSX.Element }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={isBare ? "unseen" : undefined}>
        {label}
      </label>
      {children({ id, "aria-describedby": help && `${id}-help` })}
      {help && <small id={`${id}-help`}>{help}</small>}
    </div>
  );
}

/** A value that is not among the entries, such as a column that a new file lacks, is shown as such and not as another. */
export function Select({ entries, value, onChange, ...words }: Bound<string> & { entries: Entry[] }): JSX.Element {
  const shown = entries.find(([own]) => own === value);
  const all: Entry[] = shown ? entries : [...entries, [value, `${value} (not found)`]];
  const isOpen = !shown || shown === UNCHOSEN;
  return (
    <Field {...words}>
      {(tie) => (
        <select
          {...tie}
          class={isOpen ? "open" : undefined}
          value={value}
          onChange={({ currentTarget }) => onChange(currentTarget.value)}
        >
          {all.map(([own, text], index) => (
            <option key={index} value={own}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Tick({ label, help, value, onChange }: Bound<boolean>): JSX.Element {
  const id = useId();
  return (
    <div class="tick">
      <input
        id={id}
        type="checkbox"
        checked={value}
        aria-describedby={help && `${id}-help`}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      <label for={id}>{label}</label>
      {help && <small id={`${id}-help`}>{help}</small>}
    </div>
  );
}

interface Typing {
  placeholder?: string;
  type?: "text" | "number" | "search";
  min?: number;
  step?: "1" | "any";
  isRequired?: boolean;
  /** Every key counts at once, and not only a pause in the typing. */
  isEager?: boolean;
}

/** What the browser finds invalid is not passed on: `checkFields` tells of it. */
export function TextField(props: Bound<string> & Typing): JSX.Element {
  const { value, onChange, label, help, isBare, isEager, isRequired, type = "text", ...attributes } = props;
  const [text, setText] = useState(value);
  const timer = useRef(0);
  const latest = useRef(props);
  latest.current = props;
  const isSame = (one: string, other: string): boolean =>
    one === other || (type === "number" && one !== "" && other !== "" && Number(one) === Number(other));
  useLayoutEffect(() => setText((typed) => (isSame(typed, value) ? typed : value)), [value]);
  useEffect(() => () => clearTimeout(timer.current), []);
  const pass = (input: HTMLInputElement): void => {
    clearTimeout(timer.current);
    if (input.validity.valid && !isSame(input.value, latest.current.value)) latest.current.onChange(input.value);
  };
  const onInput = (input: HTMLInputElement): void => {
    setText(input.value);
    clearTimeout(timer.current);
    if (isEager) pass(input);
    else timer.current = window.setTimeout(() => pass(input), TYPING_MILLISECONDS);
  };
  return (
    <Field label={label} help={help} isBare={isBare}>
      {(tie) => (
        <input
          {...tie}
          {...attributes}
          type={type as "text"}
          required={isRequired}
          value={text}
          onInput={({ currentTarget }) => onInput(currentTarget)}
          onChange={({ currentTarget }) => pass(currentTarget)}
        />
      )}
    </Field>
  );
}

/** Whole unless `step` says otherwise. A blank is no number. */
export function NumberField({ value, onChange, ...rest }: Bound<number | undefined> & Typing): JSX.Element {
  const pass = (text: string): void => onChange(text === "" ? undefined : Number(text));
  return <TextField type="number" step="1" {...rest} value={String(value ?? "")} onChange={pass} />;
}

export function Search(props: Bound<string>): JSX.Element {
  return <TextField {...props} type="search" placeholder={props.label} isBare isEager />;
}

/** Brings the field with this label into view, if the page has it. */
export function focusField(label: string): void {
  const control = [...document.querySelectorAll("label")].find(({ textContent }) => textContent === label)?.control;
  control?.closest("details")?.setAttribute("open", "");
  control?.focus();
  control?.scrollIntoView({ block: "center" });
}

/** Throws if a field of the page holds what it cannot take. */
export function checkFields(): void {
  const input = document.querySelector<HTMLInputElement>("input:invalid");
  if (input) throw new Error(`“${input.labels?.[0].textContent}”: ${input.validationMessage}`);
}
