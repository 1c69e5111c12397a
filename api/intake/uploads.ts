import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Settings } from "../../shared/service/settings.js";
import { Problem } from "../problem.js";
import { PIECE_BYTES, Spool } from "./spool.js";

const STALL_SECONDS = 60;

export interface Upload {
  headers: Headers;
  chunks: AsyncIterator<Uint8Array> | undefined;
}

/** Receives bodies within the limits on their size and on how many large ones are in hand at once. */
export class Uploads {
  private readonly mostMegabytes: number;
  private vacancies: number;

  constructor(settings: Settings) {
    this.mostMegabytes = settings.FAIRMATCH_MAX_BODY_MB;
    this.vacancies = settings.FAIRMATCH_MAX_UPLOADS;
  }

  /** Gives `use` the whole body, gunzipped, and discards it afterwards. */
  async receive<Value>(upload: Upload, use: (body: Spool) => Promise<Value>): Promise<Value> {
    this.refuseOverLimit(Number(upload.headers.get("content-length")));
    const spool = new Spool();
    let isLarge = false;
    try {
      for await (const chunk of this.decoded(upload)) {
        this.refuseOverLimit(spool.bytes + chunk.length);
        if (!isLarge && spool.bytes + chunk.length > PIECE_BYTES) {
          if (this.vacancies === 0) throw new Problem("busy", "Too many large uploads are under way.");
          this.vacancies--;
          isLarge = true;
        }
        await spool.append(chunk);
      }
      return await use(spool);
    } finally {
      if (isLarge) this.vacancies++;
      await spool.discard();
    }
  }

  private refuseOverLimit(bytes: number): void {
    if (bytes <= this.mostMegabytes * 2 ** 20) return;
    throw new Problem("body_too_large", `A body may be at most ${this.mostMegabytes} MB, before and after gunzip.`);
  }

  private async *decoded(upload: Upload): AsyncGenerator<Uint8Array> {
    const encoding = upload.headers.get("content-encoding")?.toLowerCase() || "identity";
    if (!["identity", "gzip", "x-gzip"].includes(encoding)) {
      throw new Problem("unsupported_encoding", "Content-Encoding may only be gzip.");
    }
    const sent = this.asSent(upload);
    try {
      if (encoding === "identity") yield* sent;
      else yield* pipeline(Readable.from(sent, { highWaterMark: 1 }), createGunzip({ chunkSize: 65_536 }), () => {});
    } catch (error) {
      if (error instanceof Problem) throw error;
      const isZlib = (error as NodeJS.ErrnoException).code?.startsWith?.("Z_");
      throw new Problem("malformed_body", isZlib ? "The body is not valid gzip." : "The body was cut short.");
    }
  }

  private async *asSent({ chunks }: Upload): AsyncGenerator<Uint8Array> {
    if (!chunks) return;
    let giveUp: (reason: Problem) => void;
    const timer = setTimeout(() => {
      giveUp(new Problem("upload_stalled", `Nothing of the body arrived for ${STALL_SECONDS} s.`));
    }, STALL_SECONDS * 1000);
    try {
      for (let bytes = 0; ; timer.refresh()) {
        const { done, value } = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
          giveUp = reject;
          chunks.next().then(resolve, reject);
        });
        if (done) return;
        bytes += value.length;
        this.refuseOverLimit(bytes);
        yield value;
      }
    } finally {
      clearTimeout(timer);
      chunks.return?.().catch(() => {});
    }
  }
}
