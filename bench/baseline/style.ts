/**
 * How the model is written. `textbook`: one integer column per person and eligible place. `tuned`: people who are alike
 * share their columns, and where a flow can make those whole, only the places' columns are integer.
 */
export const STYLES = ["textbook", "tuned"] as const;
export type Style = (typeof STYLES)[number];
