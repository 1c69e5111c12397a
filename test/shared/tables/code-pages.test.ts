import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { file, read, readAll } from "./support.js";

const table = (names: string[], encoding: string) =>
  iconv.encode(`id,group,eligible\n${names.map((name) => `${name},a,x\n`).join("")}`, encoding);

test.each([
  ["cp1250-polish.csv", ["Wrocław", "Gdańsk"]],
  ["macroman.csv", ["Zürich", "Orléans"]],
])("%s is read", async (name, ids) => {
  expect((await read({ people: file(name) })).places.map(({ id }) => id)).toEqual(ids);
});

test.each([
  ["windows-1250", ["Jiří Dvořák", "Věra Černá"]],
  ["windows-1254", ["Ayşe Yılmaz", "Çağrı Şahin", "Muğla"]],
  ["windows-1257", ["Rūta Žukauskaitė", "Klaipėda"]],
  ["windows-1251", ["Иван Петров", "Казань"]],
  ["windows-1253", ["Νίκος Παππάς", "Αθήνα"]],
  ["cp850", ["Zoë Müller", "José Núñez", "Zürich", "Orléans"]],
  ["shift_jis", ["山田太郎", "佐藤花子", "東京", "大阪"]],
  ["gb18030", ["王小明", "北京", "上海"]],
])("%s is detected, and named in a notice", async (encoding, names) => {
  const { people, told } = await readAll({ people: table(names, encoding) });
  expect(people.map(({ id }) => id)).toEqual(names);
  expect(told).toMatch(new RegExp(`read as ${encoding}.*--encoding`));
});

test.each([[["Café"]], [["Søren Kjær", "Århus"]], [["João Conceição"]], [["Hélène", "Besançon"]]])(
  "Windows-1252 needs no notice for %j",
  async (names) => {
    const { people, codes } = await readAll({ people: table(names, "windows-1252") });
    expect([people.map(({ id }) => id), codes]).toEqual([names, []]);
  },
);

test("where two code pages fit, both readings are shown, and the option settles it", async () => {
  const people = table(["Přerov"], "windows-1250");
  expect((await readAll({ people })).told).toMatch(
    /windows-1252 \("Pøerov"\), but could be windows-1250 \("Přerov"\).*--encoding/,
  );
  expect(await readAll({ people }, { encoding: "windows-1250" })).toMatchObject({
    people: [{ id: "Přerov" }],
    codes: [],
  });
  await expect(read({ people }, { encoding: "klingon" })).rejects.toThrow('cannot be read as "klingon"');
});

test("signs that only Windows-1252 has are kept", async () => {
  expect((await read({ people: table(["€ d’or"], "windows-1252") })).people[0].id).toBe("€ d’or");
});

test("a long file is read whole, wherever its pieces are cut", async () => {
  const ids = Array.from({ length: 20_000 }, (_, index) => `é"\r\n😀${"x".repeat(index % 7)}${index}`);
  const people = `id,group,eligible\r\n${ids.map((id) => `"${id.replace('"', '""')}",a,x\r\n`).join("")}`;
  expect((await read({ people })).people.map(({ id }) => id)).toEqual(ids);
  await expect(read({ people: `${people}p,,x` })).rejects.toThrow('row 20002, column "group"');
});
