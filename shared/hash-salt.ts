/** Differs per thread, so that no input can be prepared to collide in our hash tables. No result depends on it. */
export const HASH_SALT = (Math.random() * 2 ** 32) | 0;
