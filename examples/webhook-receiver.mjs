// Receives fairmatch's webhooks, and fetches each result.
//   FAIRMATCH_WEBHOOK_SECRET=whsec_… FAIRMATCH_URL=http://127.0.0.1:3000 PORT=4000 node webhook-receiver.mjs
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { FairmatchClient, verifyWebhook } from "fairmatch/client";

const {
  FAIRMATCH_WEBHOOK_SECRET,
  FAIRMATCH_URL = "http://127.0.0.1:3000",
  FAIRMATCH_API_KEY,
  PORT = 4000,
} = process.env;
const client = new FairmatchClient({ url: FAIRMATCH_URL, apiKey: FAIRMATCH_API_KEY, retrySeconds: 5 });
// A webhook can arrive more than once. A real receiver keeps these ids in its database.
const handled = new Set();

async function handle({ type, data }) {
  const result = type === "job.completed" ? await client.result(data.id) : undefined;
  console.log(type, data.id, result?.status ?? data.state);
}

const server = createServer(async (request, response) => {
  let event;
  try {
    event = verifyWebhook(FAIRMATCH_WEBHOOK_SECRET, await buffer(request), request.headers);
  } catch {
    return response.writeHead(401).end();
  }
  try {
    const id = request.headers["webhook-id"];
    if (!handled.has(id)) await handle(event);
    handled.add(id);
    response.writeHead(204).end();
  } catch (error) {
    // Any answer but 2xx or 410 has the webhook sent again later.
    console.error(error.message);
    response.writeHead(500).end();
  }
});
server.listen(PORT, "127.0.0.1", () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
