/** The name of the `<meta>` that tells the page to send large files by way of the bucket. */
export const BUCKET_META = "fairmatch-bucket";
