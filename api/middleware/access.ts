import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";
import ipaddr from "ipaddr.js";
import type { Settings } from "../../shared/service/settings.js";
import { uploadOpenTo } from "../../shared/store/uploads.js";
import type { ApiEnv } from "../context.js";
import { noSuchUpload } from "../intake/from-upload.js";
import { Problem } from "../problem.js";

/** Whose jobs they are when there are no keys. */
const SOLE_TENANT = "default";

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[|\]$/g, "");
  return ipaddr.isValid(address) ? ipaddr.process(address).range() === "loopback" : address === "localhost";
}

/** Finds the tenant, or refuses the request. */
export function access({ FAIRMATCH_API_KEYS: keys }: Settings): MiddlewareHandler<ApiEnv> {
  const usual = keys.length > 0 ? byKey(keys) : thisMachineOnly;
  return async (c, next) => {
    const id = c.req.method === "PUT" && /^\/v1\/uploads\/([^/]+)$/.exec(c.req.path)?.[1];
    if (!id) return usual(c, next);
    // An upload's URL is all that its sender needs, as a presigned one would be.
    const upload = await uploadOpenTo(c.var.services.store, id, c.req.query("token") ?? "");
    if (!upload) throw noSuchUpload();
    c.set("tenant", upload.tenant);
    return next();
  };
}

/** Digests have one length, and every one is compared, so the time taken tells nothing of any key. */
function byKey(keys: Settings["FAIRMATCH_API_KEYS"]): MiddlewareHandler<ApiEnv> {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  const known = keys.map(({ tenant, secret }) => ({ tenant, digest: digest(secret) }));
  return (c, next) => {
    const given = /^Bearer +(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1];
    if (!given) throw new Problem("unauthorized", "Send an API key as `Authorization: Bearer <key>`.");
    const presented = digest(given);
    const [match] = known.filter((key) => timingSafeEqual(key.digest, presented));
    if (!match) throw new Problem("unauthorized", "The API key is not known.");
    c.set("tenant", match.tenant);
    return next();
  };
}

/** Without keys, any page open in a browser on this machine could otherwise submit jobs, or read them by renaming us. */
const thisMachineOnly: MiddlewareHandler<ApiEnv> = (c, next) => {
  const url = new URL(c.req.url);
  const origin = c.req.header("origin");
  const site = c.req.header("sec-fetch-site");
  const fromElsewhere = (origin && origin !== url.origin) || (site && site !== "same-origin" && site !== "none");
  if (fromElsewhere || !isLoopback(url.hostname)) {
    throw new Problem(
      "cross_site_request",
      "This server has no API keys, so it refuses requests from other sites and by names other than a loopback one. " +
        "Set FAIRMATCH_API_KEYS to lift this.",
    );
  }
  c.set("tenant", SOLE_TENANT);
  return next();
};
