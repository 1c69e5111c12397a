/**
 * Where Redis refuses the database that `REDIS_URL` names, ioredis goes on in database 0, so that is where such a
 * set-up has its data. It stays there, also once the database can be had, and a process never changes its database.
 */
import type { Redis } from "ioredis";
import { key } from "../keys.js";
import { isDenial } from "./faults.js";

/** Exists from the first job on. */
const EVER_USED = key("sequence");

export class Database {
  private readonly wanted: number;
  /** In database 0, this key says that it holds data which was meant for the wanted one. */
  private readonly mark: string;
  private used?: number;
  private choosing?: Promise<number>;

  constructor(wanted: number) {
    this.wanted = wanted;
    this.mark = key("instead-of", String(wanted));
  }

  /** Takes the place of the SELECT in a connection's handshake. `openAside` connects to database 0. */
  holdTo(redis: Redis, openAside: () => Promise<Redis>): void {
    const select = redis.select.bind(redis);
    redis.select = async (): Promise<"OK"> => {
      const { stream } = redis;
      try {
        this.used ??= await this.chooseOnce(openAside);
        if (this.used !== 0 && !stream.destroyed) await select(this.used);
      } catch (error) {
        // ioredis would go on in database 0.
        if (!stream.destroyed) await new Promise((closed) => stream.destroy(error as Error).once("close", closed));
      }
      return "OK";
    };
  }

  private chooseOnce(openAside: () => Promise<Redis>): Promise<number> {
    this.choosing ??= openAside()
      .then((aside) => this.choose(aside).finally(() => aside.disconnect()))
      .finally(() => {
        this.choosing = undefined;
      });
    return this.choosing;
  }

  private async choose(aside: Redis): Promise<number> {
    try {
      await aside.select(this.wanted);
    } catch (error) {
      if (isDenial(error) || (error as Error).message.startsWith("ERR ")) return 0;
      throw error;
    }
    if (await aside.exists(EVER_USED)) return this.wanted;
    await aside.select(0);
    return (await aside.exists(this.mark)) ? 0 : this.wanted;
  }

  /** Says where the data is, if that is not where the URL says. Leaves the mark for processes that start later. */
  async review(redis: Redis): Promise<string | undefined> {
    const { wanted, used, mark } = this;
    if (Number.isNaN(wanted)) return "The database in REDIS_URL is no number, so the data is in database 0. Write /0.";
    if (wanted === 0) return undefined;
    if (used === 0) {
      await redis.set(mark, 1, "NX").catch(() => {});
      return (
        `Redis has refused database ${wanted}, so jobs are kept in database 0. End REDIS_URL with /0. ` +
        `But if database ${wanted} already holds jobs, give the user +select, and start again.`
      );
    }
    // A script's SELECT lasts only as long as the script.
    const look = "redis.call('SELECT', 0) return redis.call('EXISTS', unpack(KEYS))";
    if ((await redis.eval(look, 2, mark, EVER_USED).catch(() => 0)) !== 2) return undefined;
    return (
      `Database 0 may hold jobs from when Redis refused database ${wanted}, and they cannot be seen from here. ` +
      `Serve them with a REDIS_URL that ends with /0, and then delete the key ${mark} there.`
    );
  }
}
