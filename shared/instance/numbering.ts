export type Report = (path: PropertyKey[], message: string, value?: unknown) => void;
export type Numbering = Map<string, number>;

export const text = (name: string | number): string => (typeof name === "string" ? name : String(name));

export function numberNames(
  names: (string | number)[],
  report: Report,
  pathOf: (index: number) => PropertyKey[],
): Numbering {
  const numbering: Numbering = new Map();
  for (const [index, name] of names.entries()) {
    if (numbering.has(text(name))) report(pathOf(index), "is repeated", name);
    else numbering.set(text(name), numbering.size);
  }
  return numbering;
}
