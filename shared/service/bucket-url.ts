/** What `FAIRMATCH_S3_URL` says. `docs/bucket.md` has its forms. */
export interface BucketAddress {
  name: string;
  /** Empty, or ending in a slash. */
  prefix: string;
  /** Of a server that is not AWS's usual one. It takes the bucket's name in the path. */
  endpoint?: string;
  region?: string;
}

const EXPECTED = "expected s3://BUCKET/PREFIX or https://HOST/BUCKET/PREFIX, with or without the prefix";
const AWS_HOST = /^(?:(.+)\.)?s3(?:[.-]([a-z]{2}(?:-[a-z]+)+-\d+))?\.amazonaws\.com$/;
/** Looser than AWS's rule, as other servers are. */
const NAME = /^[A-Za-z0-9][\w.-]{0,254}$/;
/** S3 allows a key 1,024 bytes, and our part of it takes about 100. */
const LONGEST_PREFIX_BYTES = 512;

/** Throws an error that says what was expected, and quotes nothing of the URL. */
export function parseBucketUrl(text: string): BucketAddress {
  const url = URL.parse(text);
  if (!url?.host || !["s3:", "http:", "https:"].includes(url.protocol) || url.search || url.hash) {
    throw new Error(EXPECTED);
  }
  if (url.username || url.password) {
    throw new Error("expected no credentials in the URL: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
  }
  const path = segmentsOf(url);
  const [isAws, hosted, region] = AWS_HOST.exec(url.host) ?? [];
  const name = url.protocol === "s3:" ? url.host : (hosted ?? path.shift());
  if (!name || !NAME.test(name)) throw new Error(EXPECTED);
  const prefix = path.map((segment) => `${segment}/`).join("");
  if (Buffer.byteLength(prefix) > LONGEST_PREFIX_BYTES) {
    throw new Error(`expected a prefix of at most ${LONGEST_PREFIX_BYTES} bytes`);
  }
  return { name, prefix, region, endpoint: url.protocol === "s3:" || isAws ? undefined : url.origin };
}

function segmentsOf({ pathname }: URL): string[] {
  try {
    return decodeURIComponent(pathname).split("/").filter(Boolean);
  } catch {
    throw new Error("expected a % in the prefix to be written as %25");
  }
}
