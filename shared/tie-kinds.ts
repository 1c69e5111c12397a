/** The kinds of explanation that rest on `together` and `apart`. */
export const TIE_KINDS = ["together-and-apart", "no-common-place", "too-many-together", "too-many-apart"] as const;
export type TieKind = (typeof TIE_KINDS)[number];
export const isTieKind = (kind: string): kind is TieKind => TIE_KINDS.includes(kind as TieKind);
