/** An allocation that is being prepared: its files, what was chosen for them, and how the server reads them. */
import { signal } from "@preact/signals";
import type { Options } from "../../../../shared/options.js";
import type { TableOptions } from "../../../../shared/tables/options.js";
import type { Preview } from "../../../../shared/tables/preview-schema.js";
import { ROLES, type Role } from "../../../../shared/tables/sheet.js";
import type { Purpose } from "../../examples.js";
import type { Fields } from "../server/forms.js";
import { submitJob } from "../server/jobs.js";
import { ApiError } from "../server/request.js";
import { Choices } from "./choices.js";
import { type Origin, originFields } from "./origin.js";
import { Previews } from "./previews.js";
import { roleReplaced, type Tables } from "./roles.js";

export class Draft {
  readonly purpose = signal<Purpose>("places");
  readonly tables = signal<Tables>({});
  /** In place of tables. */
  readonly json = signal<File | undefined>(undefined);
  readonly previous = signal<File | undefined>(undefined);
  readonly origin = signal<Origin | undefined>(undefined);
  readonly choices = new Choices(() => this.change());
  readonly options = signal<Options>({});
  readonly name = signal("");
  /** The user's own files then take the place of all of it. */
  isExample = false;

  readonly preview = signal<Preview | undefined>(undefined);
  /** Why the last change failed. */
  readonly error = signal<unknown>(undefined);
  /** What the last files that were added replaced. */
  readonly replaced = signal<string[]>([]);
  readonly changesWaiting = signal(0);

  /** The files whose role is certain. The server gives the others theirs, by what they hold. */
  private readonly sorted = new WeakSet<File>();
  private readonly discarded = new AbortController();
  readonly previews = new Previews(this.discarded.signal);
  private turn = Promise.resolve();
  private failure: unknown;

  get isEmpty(): boolean {
    return !this.json.value && ROLES.every((role) => !this.tables.value[role]);
  }

  /** Makes a change and reads the files again. Changes take turns, so that a slow preview cannot overwrite a later one. */
  change(work: (signal: AbortSignal) => unknown = () => {}): void {
    this.changesWaiting.value++;
    this.turn = this.turn.then(async () => {
      const fail = (error: unknown): void => {
        this.failure ??= error;
      };
      await (async () => work(this.discarded.signal))().catch(fail);
      if (this.changesWaiting.value === 1) {
        await this.read().catch(fail);
        this.error.value = this.failure;
        this.failure = undefined;
      }
      this.changesWaiting.value--;
    });
  }

  /** Starts again from these files, each in its role. Only within a change. */
  start(files: Tables | File, options?: TableOptions): void {
    this.json.value = files instanceof File ? files : undefined;
    this.tables.value = files instanceof File ? {} : files;
    for (const file of Object.values(this.tables.value)) this.sorted.add(file);
    this.choices.preset(options);
    this.preview.value = undefined;
    this.replaced.value = [];
    this.isExample = this.previews.hasManyRows.value = false;
    if (this.origin.value) return;
    this.previous.value = undefined;
    this.name.value = "";
  }

  add(files: File[]): void {
    this.change(async () => {
      const json = jsonAmong(files);
      if (this.isExample) this.start({});
      if (json && this.json.value) this.json.value = json;
      else if (json) this.start(json);
      else await this.addTables(files);
    });
  }

  /** Files that come after a run. One that is like none of the tables is the roster. */
  addLater(files: File[]): void {
    this.change(async () => {
      // Only for the headers of the earlier tables.
      await this.read().catch(() => {});
      const json = jsonAmong(files);
      if (!json) return this.addTables(files, files.length === 1 && !this.isEmpty ? "people" : undefined);
      this.tables.value = {};
      this.choices.preset();
      this.json.value = json;
    });
  }

  replace(role: Role, file: File): void {
    this.change(() => {
      this.replaced.value = [];
      this.supersede(role, file);
    });
  }

  keep(previous: File | undefined): void {
    this.previous.value = previous;
    this.choices.choose("previousColumn", undefined);
  }

  remove(role?: Role): void {
    this.change(() => {
      this.replaced.value = [];
      if (role) this.arrange({ ...this.tables.value, [role]: undefined });
      if (!role || this.isEmpty) this.start({});
    });
  }

  swap(role: Role, other: Role): void {
    this.change(() => {
      const { [role]: file, [other]: displaced } = this.tables.value;
      for (const moved of [file, displaced]) if (moved) this.sorted.add(moved);
      this.arrange({ ...this.tables.value, [role]: displaced, [other]: file });
    });
  }

  /** Resolves once every change is made and read. */
  async settle(): Promise<void> {
    while (this.changesWaiting.value > 0) await this.turn;
  }

  async submit(signal: AbortSignal): Promise<void> {
    if (this.error.value) this.change();
    await this.settle();
    const { people } = this.tables.value;
    const file = this.json.value ?? people;
    if (!file) throw new Error("Add a table of people.");
    if (this.error.value || this.preview.value?.issues.length)
      throw new Error("Nothing was sent: please mend what is listed above first.");
    const fields = {
      ...this.tables.value,
      ...this.ruleFields(),
      rerunOf: this.origin.value?.job.id,
      options: JSON.stringify(this.options.value),
      metadata: JSON.stringify({ name: this.name.value.trim() || file.name }),
    };
    await submitJob(fields, signal);
  }

  discard(): void {
    this.discarded.abort();
  }

  private async addTables(files: File[], otherwise?: Role): Promise<void> {
    if (this.json.value) this.start({});
    this.replaced.value = [];
    const earlier = { ...this.tables.value };
    for (const file of files) {
      const old =
        (await roleReplaced(file, earlier, this.preview.value, (added) => this.previews.headersOf(added))) ?? otherwise;
      const role = old ?? ROLES.find((free) => !this.tables.value[free]);
      if (!role) throw new Error(`There is no room for ${file.name}: remove or replace one of the three tables.`);
      if (old) this.supersede(old, file);
      else this.tables.value = { ...this.tables.value, [role]: file };
      earlier[role] = undefined;
    }
  }

  /** What was chosen for the old file holds for the new. */
  private supersede(role: Role, file: File): void {
    const old = this.tables.value[role];
    if (old && this.sorted.has(old)) this.sorted.add(file);
    this.tables.value = { ...this.tables.value, [role]: file };
    this.isExample = false;
    const which = old?.name === file.name ? "its earlier version" : old?.name;
    this.replaced.value = [...this.replaced.value, `${file.name} has replaced ${which}.`];
  }

  /** What was chosen for a table goes when another takes its role. The people's workbook may have held the others too. */
  private arrange(tables: Tables): void {
    const before = this.tables.value;
    for (const role of ROLES.filter((one) => before[one] && before[one] !== tables[one])) {
      for (const other of ROLES)
        if (other === role || (role === "people" && !before[other])) this.choices.forget(other);
    }
    this.tables.value = tables;
  }

  private ruleFields(): Fields {
    const { json, previous, origin } = this;
    return { instance: json.value, previous: previous.value, ...this.choices.fields(), ...originFields(origin.value) };
  }

  private async read(): Promise<void> {
    if (this.isEmpty) return;
    const before = JSON.stringify(this.choices.fields());
    try {
      this.show(await this.previews.of({ ...this.tableFields(), ...this.ruleFields() }));
    } catch (error) {
      // A new version may lack a column that was chosen. The choice stays, and the table is shown so that it can be mended.
      if (error instanceof ApiError && error.status === 422)
        this.preview.value = await this.previews.bare(
          { ...this.tables.value, instance: this.json.value },
          this.choices,
        );
      throw error;
    }
    // What was chosen for a table that has changed its role is gone, and with it this preview's ground.
    if (JSON.stringify(this.choices.fields()) !== before && this.changesWaiting.value === 1) await this.read();
  }

  private show(preview: Preview): void {
    const unsorted = new Set(Object.values(this.tables.value));
    const take = (role: Role): File | undefined => {
      const file = [this.tables.value[role], ...unsorted].find((one) => one && one.name === preview[role]?.file);
      if (file) unsorted.delete(file);
      return file;
    };
    if (!this.json.value) this.arrange(Object.fromEntries(ROLES.map((role) => [role, take(role)])));
    this.preview.value = preview;
  }

  private tableFields(): Fields {
    const files = Object.entries(this.tables.value).filter(([, file]) => file);
    const sorted = files.filter(([, file]) => this.sorted.has(file));
    return {
      ...Object.fromEntries(sorted),
      table: files.filter((entry) => !sorted.includes(entry)).map(([, file]) => file),
    };
  }
}

function jsonAmong(files: File[]): File | undefined {
  const json = files.find(({ name }) => /\.json$/i.test(name));
  if (json && files.length > 1) throw new Error("Add either one JSON file, or tables.");
  return json;
}

/** It outlives a look at another page, or the asking for a key. */
export const currentDraft = signal(new Draft());

export function startAfresh(): Draft {
  currentDraft.value.discard();
  currentDraft.value = new Draft();
  return currentDraft.value;
}
