/** The page's address, as the parts of its fragment: `#/jobs/ID/places` is `["jobs", ID, "places"]`. */
import { signal } from "@preact/signals";

function read(): string[] {
  try {
    return location.hash.split("/").slice(1).map(decodeURIComponent);
  } catch {
    return [];
  }
}

export const address = signal(read());
addEventListener("hashchange", () => {
  address.value = read();
});

/** With the page's own path, since under a `<base>` a bare fragment would load the page again. */
export function hrefOf(...parts: (string | number)[]): string {
  return `${location.origin}${location.pathname}${location.search}#/${parts.map(encodeURIComponent).join("/")}`;
}

export function goTo(...parts: string[]): void {
  location.assign(hrefOf(...parts));
}
