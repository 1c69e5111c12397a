import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { readTables } from "../../../shared/tables/index.js";
import type { TableOptions } from "../../../shared/tables/options.js";

export type Contents = Partial<Record<"people" | "places" | "preferences" | "previous", string | Uint8Array>>;

export const file = (name: string) => readFileSync(`test/shared/tables/files/${name}`);

export function filesOf(contents: Contents) {
  const files = Object.entries(contents).map(([role, content]) => [role, { name: role, bytes: Buffer.from(content) }]);
  return Object.fromEntries(files);
}

/** The instance, the codes of its notices, and their messages as one text. */
export async function readAll(contents: Contents, options: TableOptions = {}) {
  const { instance, notices } = await readTables(filesOf(contents), options);
  return {
    ...instance,
    codes: notices.map(({ code }) => code),
    told: notices.map(({ message }) => message).join("\n"),
  };
}

export async function read(contents: Contents, options: TableOptions = {}) {
  return (await readTables(filesOf(contents), options)).instance;
}

/** A workbook of one sheet. A cell is text, or the XML that follows its address. Style 1 is the format `000`. */
export function rawWorkbook(rows: (string | { xml: string })[][], moreRows = "") {
  return zipped(workbookParts(rows, moreRows));
}

export function zipped(parts: Record<string, string | Uint8Array>) {
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)])));
}

export function workbookParts(rows: (string | { xml: string })[][], moreRows = "") {
  const cell = (value: string | { xml: string }, address: string) =>
    typeof value === "string"
      ? `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`
      : `<c r="${address}"${value.xml}</c>`;
  const data = rows.map(
    (row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, "ABCDEF"[c] + (r + 1))).join("")}</row>`,
  );
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  return {
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Type="${relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${data.join("")}${moreRows}</sheetData></worksheet>`,
  };
}
