import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Settings } from "../../shared/service/settings.js";
import { StoreError } from "../../shared/store/connection.js";
import { Problem } from "../problem.js";
import { Shares } from "./shares.js";
import { PIECE_BYTES, Spool } from "./spool.js";

/** The least that must arrive in any such time. That is 8 kbit/s, a seventh of a dial-up line. */
const PACE = { kilobytes: 60, seconds: 60 };

export interface Incoming {
  tenant: string;
  headers: Headers;
  /** The length that was agreed for it. Such a body is kept as it is sent. */
  exactly?: number;
  /** Called only once nothing in the headers stands in the body's way. */
  open: () => AsyncIterator<Uint8Array> | undefined;
}

/** Receives bodies within the limits on their size, their pace and how many large ones are in hand at once. */
export class Bodies {
  private readonly mostMegabytes: number;
  private readonly slots: Shares;

  constructor(settings: Settings) {
    this.mostMegabytes = settings.FAIRMATCH_MAX_BODY_MB;
    this.slots = new Shares(settings.FAIRMATCH_MAX_UPLOADS);
  }

  /** Gives `use` the whole body, gunzipped, and discards it afterwards. */
  async receive<Value>(incoming: Incoming, use: (body: Spool) => Promise<Value>): Promise<Value> {
    const { tenant, headers, exactly } = incoming;
    const stated = Number(headers.get("content-length") ?? exactly ?? 0);
    refuseOtherLength(exactly, stated);
    this.refuseOverLimit(stated);
    if (stated > PIECE_BYTES) this.requireSlot(tenant);
    const spool = new Spool();
    let giveBack: (() => void) | undefined;
    try {
      for await (const chunk of this.decoded(incoming)) {
        if (spool.bytes + chunk.length > (exactly ?? Infinity)) refuseOtherLength(exactly, Infinity);
        this.refuseOverLimit(spool.bytes + chunk.length);
        if (!giveBack && spool.bytes + chunk.length > PIECE_BYTES) {
          this.requireSlot(tenant);
          giveBack = this.slots.take(tenant, 1);
        }
        await spool.append(chunk);
      }
      refuseOtherLength(exactly, spool.bytes);
      return await use(spool);
    } finally {
      giveBack?.();
      await spool.discard();
    }
  }

  private requireSlot(tenant: string): void {
    if (!this.slots.allows(tenant, 1)) throw new Problem("busy", "Too many large uploads are under way.");
  }

  refuseOverLimit(bytes: number): void {
    if (bytes <= this.mostMegabytes * 2 ** 20) return;
    throw new Problem("body_too_large", `A body may be at most ${this.mostMegabytes} MB, before and after gunzip.`);
  }

  private async *decoded(incoming: Incoming): AsyncGenerator<Uint8Array> {
    const encoding = (!incoming.exactly && incoming.headers.get("content-encoding")?.toLowerCase()) || "identity";
    if (!["identity", "gzip", "x-gzip"].includes(encoding)) {
      throw new Problem("unsupported_encoding", "Content-Encoding may only be gzip.");
    }
    const sent = this.asSent(incoming);
    try {
      if (encoding === "identity") yield* sent;
      else yield* pipeline(Readable.from(sent, { highWaterMark: 1 }), createGunzip({ chunkSize: 65_536 }), () => {});
    } catch (error) {
      if (error instanceof Problem || error instanceof StoreError) throw error;
      const isZlib = (error as NodeJS.ErrnoException).code?.startsWith?.("Z_");
      throw new Problem("malformed_body", isZlib ? "The body is not valid gzip." : "The body was cut short.");
    }
  }

  private async *asSent({ open }: Incoming): AsyncGenerator<Uint8Array> {
    const chunks = open();
    if (!chunks) return;
    let giveUp: (reason: Problem) => void;
    const timer = setInterval(() => {
      const detail = `Less than ${PACE.kilobytes} KB of the body arrived in ${PACE.seconds} s.`;
      giveUp(new Problem("upload_stalled", detail));
    }, PACE.seconds * 1000);
    try {
      for (let bytes = 0, atLastMark = 0; ; ) {
        const { done, value } = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
          giveUp = reject;
          chunks.next().then(resolve, reject);
        });
        if (done) return;
        bytes += value.length;
        this.refuseOverLimit(bytes);
        if (bytes - atLastMark >= PACE.kilobytes * 1024) {
          atLastMark = bytes;
          timer.refresh();
        }
        yield value;
      }
    } finally {
      clearInterval(timer);
      chunks.return?.().catch(() => {});
    }
  }
}

function refuseOtherLength(agreed: number | undefined, bytes: number): void {
  if (agreed === undefined || bytes === agreed) return;
  throw new Problem("malformed_body", `This upload takes exactly the ${agreed} bytes that it was made for.`);
}
