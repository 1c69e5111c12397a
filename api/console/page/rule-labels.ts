/** The fields for attributes and ties, by option, as the form and its messages call them. */
export const RULE_LABELS = {
  balance: "Also balance",
  notAlone: "Nobody alone, by",
  friendsColumn: "Friends, by id",
  togetherColumn: "Together with, by id",
  apartColumn: "Apart from, by id",
  togetherBy: "Together if alike in",
  apartBy: "Apart if alike in",
};

export type RuleOption = keyof typeof RULE_LABELS;

export const RULE_OPTIONS = Object.keys(RULE_LABELS) as RuleOption[];
