/** Ways to read an answer. */
import { constants } from "node:buffer";
import type { ProblemDetails } from "../shared/service/problem.js";
import { ApiError, invalidResponse } from "./errors.js";
import type { Answer } from "./exchange.js";

export async function readBytes({ status, chunks }: Answer, most = constants.MAX_LENGTH): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > most) throw invalidResponse(status, `it is longer than the ${most} bytes that Node can hold as one`);
    pieces.push(chunk);
  }
  return Buffer.concat(pieces);
}

export async function readText(answer: Answer): Promise<string> {
  return new TextDecoder().decode(await readBytes(answer, constants.MAX_STRING_LENGTH));
}

/** `field` is one that the API's answer always has: another server's JSON, or a redirect's, must not pass for it. */
export async function readJson<Value>(answer: Answer, field: keyof Value & string): Promise<Value> {
  return parse(await readText(answer), field, answer.status);
}

/** A proxy's or portal's page must not pass for a file. */
export async function readFile(answer: Answer): Promise<Uint8Array> {
  const type = answer.headers.get("content-type") ?? "";
  if (type.includes("spreadsheetml")) return unlessBase64(await readBytes(answer));
  if (type.includes("html")) throw invalidResponse(answer.status, "it is a web page");
  return readBytes(answer);
}

/** A REST API of API Gateway that has no binary media types leaves a workbook in base64. */
function unlessBase64(workbook: Buffer): Buffer {
  return workbook.toString("latin1", 0, 5) === "UEsDB" ? Buffer.from(workbook.toString("latin1"), "base64") : workbook;
}

/** The server-sent events of an answer, whose data is JSON. One that is cut short is left out. */
export async function* readEvents<Data>(
  { status, chunks }: Answer,
  field: keyof Data & string,
): AsyncGenerator<{ name?: string; data: Data }> {
  const decoder = new TextDecoder();
  let unfinished = "";
  let fields: Record<string, string[]> = { event: [], data: [] };
  let hasEvents = false;
  for await (const chunk of chunks) {
    const lines = (unfinished + decoder.decode(chunk, { stream: true })).split(/\r?\n/);
    unfinished = lines.pop() as string;
    for (const line of lines) {
      const [, name, value] = /^(event|data): ?(.*)$/s.exec(line) ?? [];
      if (name) fields[name].push(value);
      if (line !== "") continue;
      if (fields.data.length > 0) {
        hasEvents = true;
        yield { name: fields.event.at(-1), data: parse(fields.data.join("\n"), field, status) };
      }
      fields = { event: [], data: [] };
    }
  }
  if (!hasEvents) throw invalidResponse(status, "it holds no events");
}

/** A proxy's error page is not one of our problems, but still has a status. So has a problem that was cut short. */
export async function readRefusal(answer: Answer): Promise<ApiError> {
  const { status, statusText } = answer;
  const { code, detail, issues } = await readJson<Partial<ProblemDetails>>(answer, "code").catch(
    (): Partial<ProblemDetails> => ({}),
  );
  return new ApiError({
    status,
    code: typeof code === "string" ? code : "http_error",
    detail: typeof detail === "string" ? detail : `The server answered ${status} ${statusText}.`,
    issues: Array.isArray(issues) ? issues : [],
  });
}

function parse<Value>(text: string, field: keyof Value & string, status: number): Value {
  let value: Value;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw invalidResponse(status, "it is not JSON", { cause });
  }
  if (value?.[field] === undefined) throw invalidResponse(status, `it has no "${field}", so it is not the API's`);
  return value;
}
