/** The columns that an export adds to the user's table of people, by which it is known when it comes back. */

export const ADDED = ["place", "choice"] as const;
/** Goes before their names once a later export has added its own. */
export const EARLIER = "earlier";

const OF_EARLIER = new RegExp(`^${EARLIER} (${ADDED.join("|")})( \\d+)?$`);

/** The index of `place`, where `choice` follows it; otherwise -1. */
export function addedPairAt(headers: string[]): number {
  return headers.findLastIndex((header, column) => header === ADDED[0] && headers[column + 1] === ADDED[1]);
}

export function isOfEarlierExport(header: string): boolean {
  return OF_EARLIER.test(header);
}
