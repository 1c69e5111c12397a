import type { ComponentChild, ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

type Parent = { children: ComponentChildren };

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The page's heading, which also names its tab. */
export function Title({ children }: { children: string }): JSX.Element {
  useEffect(() => {
    document.title = `${children} – fairmatch`;
  }, [children]);
  return <h1>{children}</h1>;
}

export function Card({ title, step, children }: Parent & { title: string; step?: number }): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <h2>
        {step && <span class="step">{step}</span>}
        {title}
      </h2>
      {children}
    </section>
  );
}

export function Note({ children }: Parent): JSX.Element {
  return <p class="note">{children}</p>;
}

/** It opens when `isWanted` comes to hold, and only the user closes it. */
export function Fold(
  props: Parent & { title: string; about?: string; isWanted?: boolean; class?: string },
): JSX.Element {
  const { title, about, isWanted = false, children } = props;
  const [isOpen, setOpen] = useState(isWanted);
  useEffect(() => {
    if (isWanted) setOpen(true);
  }, [isWanted]);
  return (
    <details class={props.class} open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <b>{title}</b> {about && <small>{about}</small>}
      </summary>
      <div class="stack">{children}</div>
    </details>
  );
}

interface TableProps {
  class?: string;
  headers: string[];
  rows: ComponentChild[][];
  /** Where rows come and go while one has the focus. */
  keys?: string[];
}

/** Each cell knows its header, for a narrow screen to show beside it. */
export function Table({ headers, rows, keys, ...props }: TableProps): JSX.Element {
  return (
    <table {...props}>
      <thead>
        <tr>
          {headers.map((header, column) => (
            <th key={column} scope="col">
              {header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={keys?.[row] ?? row}>
            {cells.map((cell, column) => (
              <td key={column} data-header={headers[column]}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Scroller({ label, children }: Parent & { label: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be in the keyboard's reach
    <section class="scroll" tabIndex={0} aria-label={label}>
      {children}
    </section>
  );
}

export function Sentences({ label, sentences }: { label: string; sentences: string[] }): JSX.Element {
  return (
    <ul class="sentences" aria-label={label}>
      {sentences.map((sentence, index) => (
        <li key={index}>{sentence}</li>
      ))}
    </ul>
  );
}

/** Those without a text are left out. */
export function FactList({ facts }: { facts: string[][] }): JSX.Element {
  return (
    <dl class="facts">
      {facts
        .filter(([, text]) => text)
        .map(([label, text], index) => (
          <div key={index}>
            <dt>{label}</dt>
            <dd>{text}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A part of a bar. Its share is from 0 to 1. */
export function Band({
  share,
  ...props
}: Partial<Parent> & { share: number; class: string; title?: string }): JSX.Element {
  return <span {...props} style={{ width: `${100 * share}%` }} />;
}
