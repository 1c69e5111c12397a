import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const PIECE_BYTES = 1024 * 1024;

/** A request's body, or an export: the last piece in memory, and the rest in a file that has no name, so that no crash leaves it behind. */
export class Spool {
  bytes = 0;
  private tail: Uint8Array[] = [];
  private written = 0;
  private file?: FileHandle;

  async append(chunk: Uint8Array): Promise<void> {
    this.tail.push(chunk);
    this.bytes += chunk.length;
    if (this.bytes - this.written <= PIECE_BYTES) return;
    if (!this.file) {
      const path = join(tmpdir(), `fairmatch-${randomUUID()}`);
      this.file = await open(path, "wx+", 0o600);
      await unlink(path);
    }
    await this.file.writeFile(Buffer.concat(this.tail.splice(0)));
    this.written = this.bytes;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (let position = 0; this.file && position < this.written; ) {
      const { buffer, bytesRead } = await this.file.read({ buffer: Buffer.allocUnsafe(PIECE_BYTES), position });
      if (bytesRead === 0) throw new Error("A temporary file is shorter than it was written.");
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
    yield Buffer.concat(this.tail);
  }

  async discard(): Promise<void> {
    this.tail = [];
    await this.file?.close();
  }
}
