export interface RedisNode {
  host: string;
  port: number;
}

/** What `REDIS_URL` says. `docs/redis.md` has its forms. */
export interface RedisAddress {
  form: "plain" | "sentinel" | "cluster";
  tls: boolean;
  /** At least one: the server, the sentinels, or some nodes of the cluster. */
  nodes: RedisNode[];
  username?: string;
  password?: string;
  /** The name by which the sentinels know the primary. */
  name?: string;
  /** NaN if what is written there is no number. */
  database: number;
  /** Options for ioredis, such as `family` or `sentinelPassword`. */
  query: Record<string, string>;
}

const FORM = /^redis(s?)(?:\+(sentinel|cluster))?:\/\/(?:([^/?#]*)@)?([^/?#]+)\/?([^?#]*)(?:\?([^#]*))?(?:#.*)?$/i;
/** What a `redis://` URL means by no port. */
const USUAL_PORT = 6379;

/** Throws an error that says what was expected, and quotes nothing of the URL. */
export function parseRedisUrl(url: string): RedisAddress {
  const [, secure, variant, credentials, hosts, path, search] = FORM.exec(url) ?? [];
  if (!hosts) throw new Error("expected redis://… or rediss://…, or either with +sentinel or +cluster before the ://");
  const form = (variant?.toLowerCase() ?? "plain") as RedisAddress["form"];
  const query = Object.fromEntries(new URLSearchParams(search));
  const nodes =
    form === "plain" ? [nodeOf(hosts, Number(query.port ?? USUAL_PORT))] : hosts.split(",").map((host) => nodeOf(host));
  const parts = path.split("/");
  const name = form === "sentinel" ? decoded(parts.shift() as string) : undefined;
  if (name === "") throw new Error("expected the primary's name after the sentinels: redis+sentinel://HOST:PORT/NAME");
  const database = Number.parseInt(parts[0] || query.db || "0", 10);
  if (form === "cluster" && database !== 0) throw new Error("expected no database, since a cluster has only one");
  const [username, ...password] = credentials?.split(":") ?? [];
  return {
    form,
    tls: secure !== "",
    nodes,
    ...(credentials && { username: decoded(username), password: decoded(password.join(":")) }),
    name,
    database,
    query,
  };
}

function nodeOf(text: string, usualPort = 0): RedisNode {
  const url = URL.parse(`redis://${text}`);
  const port = Number(url?.port || usualPort);
  if (url?.hostname && port) return { host: url.hostname.replace(/^\[|\]$/g, ""), port };
  throw new Error("expected HOST:PORT for each server. In a password, write / as %2F, ? as %3F and # as %23");
}

/** Text with a bare `%` cannot have been percent-encoded, and so is meant as it stands. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
