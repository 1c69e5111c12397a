import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../../../shared/wording/numbers.js";
import { Button } from "./action.js";

/** A page of a list, and the controls that turn it, so that a long list costs no more than a short one. Another list starts at its top. */
export function usePage<Item>(items: Item[], size: number): [Item[], JSX.Element | false] {
  const [turned, setTurned] = useState({ items, first: 0 });
  const first = turned.items === items ? turned.first : 0;
  const page = items.slice(first, first + size);
  const pager = items.length > size && (
    <div class="actions pager">
      <span class="note" role="status">
        {count(first + 1)}–{count(first + page.length)} of {count(items.length)}
      </span>
      <Button isOff={first === 0} onClick={() => setTurned({ items, first: first - size })}>
        Previous
      </Button>
      <Button isOff={first + size >= items.length} onClick={() => setTurned({ items, first: first + size })}>
        Next
      </Button>
    </div>
  );
  return [page, pager];
}
