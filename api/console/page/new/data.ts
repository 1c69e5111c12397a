import type { Preview } from "../../../../shared/tables/preview-schema.js";
import type { Role } from "../../../../shared/tables/sheet.js";
import { EXAMPLES } from "../../examples.js";
import { alertArea, errorBox } from "../alerts.js";
import { type Fields, postForm, request } from "../api.js";
import { box, button, type Child, fill, h, note, refill, select } from "../dom.js";
import { dropZone } from "./drop-zone.js";
import { Mapping } from "./mapping.js";
import { readingView } from "./reading-view.js";
import { type Files, ROLES, TITLES, withRoles } from "./roles.js";
import { tableView } from "./table-view.js";

export interface DataSection {
  element: HTMLElement;
  fields: () => Promise<Fields>;
  name: () => string;
}

/** The files of a job: one JSON file, or tables with their columns mapped. */
export function dataSection(onChange: (isJson: boolean) => void): DataSection {
  const alerts = alertArea();
  const list = box("stack");
  const mapping = new Mapping(() => change(readPreview));
  let json: { file: File; title: string } | undefined;
  let tables: Files = {};
  let preview: Preview | undefined;
  /** The names of the files whose role the user has set. The server gives the others theirs, by what they hold. */
  const settled = new Set<string>();
  let changes = Promise.resolve();

  /** Changes take turns, so that a slow preview cannot overwrite a later one. */
  function change(work: () => Promise<void>): void {
    changes = changes.then(async () => {
      fill(alerts);
      list.ariaBusy = "true";
      await work().catch((error) => fill(alerts, errorBox(error)));
      list.ariaBusy = null;
      draw();
      onChange(json !== undefined);
    });
  }

  const hasTables = (): boolean => ROLES.some((role) => tables[role]);

  function arrange(files: Files): void {
    for (const role of ROLES) {
      if (files[role]?.name === tables[role]?.name) continue;
      // The people's workbook may have held the other tables too.
      for (const other of ROLES) if (other === role || (role === "people" && !tables[other])) mapping.forget(other);
    }
    tables = files;
  }

  async function use(files: Files, instance?: typeof json): Promise<void> {
    arrange(files);
    for (const name of settled) if (!ROLES.some((role) => files[role]?.name === name)) settled.delete(name);
    json = instance;
    preview = undefined;
    draw();
    if (!hasTables()) return;
    await readPreview().catch((error) => {
      // A new version of a file may lack a column or a sheet that was chosen in the old one.
      if (!/no (column|sheet)/.test(error.message)) throw error;
      for (const role of ROLES) mapping.forget(role);
      return readPreview();
    });
  }

  async function readPreview(): Promise<void> {
    const files = ROLES.flatMap((role) => tables[role] ?? []);
    const unsorted = files.filter(({ name }) => !settled.has(name));
    const sorted = ROLES.map((role) => [role, settled.has(tables[role]?.name ?? "") ? tables[role] : undefined]);
    const read = await postForm<Preview>("v1/tables/preview", {
      ...Object.fromEntries(sorted),
      table: unsorted,
      ...mapping.fields(),
    });
    const before = JSON.stringify(mapping.fields());
    arrange(Object.fromEntries(ROLES.map((role) => [role, files.find(({ name }) => name === read[role]?.file)])));
    preview = read;
    // What was chosen for a table that has changed its role is gone, and with it this preview's ground.
    if (JSON.stringify(mapping.fields()) !== before) await readPreview();
  }

  async function add(files: File[]): Promise<void> {
    const file = files.find(({ name }) => /\.json$/i.test(name));
    if (file && files.length > 1) throw new Error("Add either one JSON file, or tables.");
    if (files.length > 0) await (file ? use({}, { file, title: file.name }) : use(withRoles(tables, files)));
  }

  async function addExample({ file, title }: (typeof EXAMPLES)[number]): Promise<void> {
    await use({}, { file: new File([await (await request(`console/${file}`)).blob()], file), title });
  }

  function fileRow(kind: Child, name: string, rest?: Files): HTMLElement {
    const remove = rest && button("Remove", () => change(() => use(rest)), "quiet");
    if (remove) remove.ariaLabel = `Remove ${name}`;
    return box("file-row", kind, h("b", {}, name), remove);
  }

  function tableBox(role: Role): Child {
    const file = tables[role];
    const shown = preview?.[role];
    if (!file && !shown) return undefined;
    const swap = (other: string): void =>
      change(() => {
        for (const moved of [file, tables[other as Role]]) if (moved) settled.add(moved.name);
        return use({ ...tables, [role]: tables[other as Role], [other]: file });
      });
    const roles = select(`role-${role}`, Object.entries(TITLES), role, swap);
    roles.ariaLabel = `What ${file?.name} holds`;
    const head = file
      ? fileRow(roles, file.name, { ...tables, [role]: undefined })
      : fileRow(h("span", {}, TITLES[role]), `${tables.people?.name}, sheet ${shown?.sheet}`);
    return h(
      "div",
      { className: "file", role: "group", ariaLabel: TITLES[role] },
      head,
      ...(preview ? tableView(mapping, role, preview, tables) : []),
    );
  }

  function draw(): void {
    refill(
      list,
      json && box("file", fileRow(undefined, json.title, {})),
      ...ROLES.map(tableBox),
      ...(hasTables() ? readingView(mapping, preview) : []),
    );
  }

  const examples = EXAMPLES.map((example) =>
    h(
      "button",
      { type: "button", className: "example", onclick: () => change(() => addExample(example)) },
      h("b", {}, example.title),
      h("small", {}, example.about),
    ),
  );
  return {
    element: box(
      "stack",
      dropZone((files) => change(() => add(files))),
      note("Or try an example, with made-up data:"),
      box("examples", ...examples),
      alerts,
      list,
    ),
    fields: async () => {
      await changes;
      if (json) return { instance: json.file };
      if (!tables.people) throw new Error("Add a table of people or a JSON file, or pick an example.");
      return { ...tables, ...mapping.fields() };
    },
    name: () => json?.title ?? tables.people?.name ?? "",
  };
}
