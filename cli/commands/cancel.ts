import { isBatchId, type RemoteFlags, withClient } from "../remote/connect.js";
import { look } from "../remote/follow.js";
import { showStatus } from "./status.js";

export function cancelCommand(id: string, flags: RemoteFlags): Promise<void> {
  return withClient(flags, async (client) => {
    const subject = await (isBatchId(id) ? client.cancelBatch(id) : client.cancel(id));
    await showStatus(flags.wait ? await look(client, id, true) : subject, flags);
  });
}
