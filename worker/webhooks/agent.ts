import { lookup } from "node:dns/promises";
import { isIP, type LookupFunction } from "node:net";
import { Agent, buildConnector } from "undici";
import type { Settings } from "../../shared/service/settings.js";
import { AddressRefused, mayConnect, permitted } from "./guard.js";

/** An HTTP agent that judges the very address it connects to, so that a name cannot change its answer in between. */
export function guardedAgent({ FAIRMATCH_WEBHOOK_ALLOW: allowed }: Settings): Agent {
  const guardedLookup: LookupFunction = (host, options, answer) => {
    lookup(host, { ...options, all: true })
      .then((addresses) => permitted(host, addresses, allowed))
      .then(
        (kept) => (options.all ? answer(null, kept) : answer(null, kept[0].address, kept[0].family)),
        (error) => answer(error, []),
      );
  };
  const connectByName = buildConnector({ lookup: guardedLookup, autoSelectFamily: true });
  return new Agent({
    connect: (target, done) => {
      // A socket does not look up a literal address.
      const { hostname } = target;
      if (isIP(hostname) && !mayConnect(hostname, hostname, allowed)) return done(new AddressRefused(), null);
      connectByName(target, done);
    },
  });
}
