/** A task's bytes come first, in pieces, so that no one message holds up the parent's event loop. */
export type ToChild<Task> = { piece: Uint8Array } | { task: Task } | { stop: true } | { taken: true };

export type FromChild<Output, Note> =
  | { note: Note }
  | { handed: Note }
  | { output: Output }
  | { error: { name: string; message: string; stack?: string; code?: string } };
