import { posix } from "node:path";
import type { Archive } from "./archive.js";
import type { Reserve, Tab } from "./grid.js";
import { readGrid, readStrings } from "./xlsx-cells.js";
import { readFormats } from "./xlsx-formats.js";
import { elements } from "./xml.js";

interface Link {
  id: string | undefined;
  kind: string;
  path: string;
}

export function readTabs(archive: Archive, reserve: Reserve): Tab[] {
  const path = linksOf(archive, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const workbook = archive.take(path);
  const links = linksOf(archive, path);
  const optional = (wanted: string): string => {
    const part = links.find(({ kind }) => kind === wanted)?.path ?? posix.join(posix.dirname(path), `${wanted}.xml`);
    return archive.has(part) ? archive.take(part) : "<none/>";
  };
  const countsFrom1904 = ["1", "true"].includes(elements(workbook, "workbookPr")[0]?.date1904 ?? "");
  const context = {
    strings: readStrings(optional("sharedStrings"), reserve),
    formats: readFormats(optional("styles"), countsFrom1904),
    reserve,
  };
  return elements(workbook, "sheet").map(({ name = "", id, state = "visible" }) => {
    if (state !== "visible") return { name };
    return { name, grid: readGrid(archive.take(links.find((link) => link.id === id)?.path ?? ""), context) };
  });
}

/** The parts that a part refers to. The empty path stands for the archive itself. */
function linksOf(archive: Archive, part: string): Link[] {
  const folder = posix.join("/", posix.dirname(part));
  const list = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
  return (archive.has(list) ? elements(archive.take(list), "Relationship") : []).map(
    ({ Id: id, Type = "", Target = "" }) => ({
      id,
      kind: posix.basename(Type),
      path: posix.resolve(folder, Target.replaceAll("\\", "/")),
    }),
  );
}
