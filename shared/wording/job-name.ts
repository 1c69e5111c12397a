/** The console keeps a job's name in its metadata. Empty where it has none. */
export function nameIn(metadata: unknown): string {
  const name = (metadata as { name?: unknown } | null)?.name;
  return typeof name === "string" ? name : "";
}
