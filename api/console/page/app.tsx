import type { ComponentChildren, JSX } from "preact";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { address, goTo, hrefOf } from "./address.js";
import { JobPage } from "./job/page.js";
import { JobList } from "./job-list.js";
import { KeyForm } from "./key-form.js";
import { startAfresh } from "./new/draft.js";
import { NewPage } from "./new/page.js";
import { isWaiting } from "./server/outage.js";
import { needsKey } from "./server/request.js";
import { ErrorBox } from "./ui/alerts.js";

export function App(): JSX.Element {
  const [page = "", id = "", ...rest] = address.value;
  const main = useRef<HTMLElement>(null);
  const shown = useRef(`${page}/${id}`);
  useLayoutEffect(() => {
    if (shown.current === `${page}/${id}`) return;
    shown.current = `${page}/${id}`;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page, id]);
  const link = (to: string, text: string, onClick?: () => void): JSX.Element => (
    <a href={hrefOf(to)} aria-current={page === to && !id ? "page" : undefined} onClick={onClick}>
      {text}
    </a>
  );
  return (
    <>
      <header>
        <span class="brand">
          <img src="console/icon.svg" alt="" width="26" height="26" />
          fairmatch
        </span>
        <nav aria-label="Main">
          {link("", "New allocation", startAfresh)}
          {link("jobs", "Jobs")}
          {link("key", "API key")}
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        <div role="status" class="outage">
          {isWaiting.value && (
            <p>The server is not answering. Nothing is lost, and this page will catch up by itself.</p>
          )}
        </div>
        <Boundary key={`${page}/${id}`}>{pageAt(page, id, rest)}</Boundary>
      </main>
    </>
  );
}

function pageAt(page: string, id: string, rest: string[]): JSX.Element {
  if (page === "key") return <KeyForm onAccepted={() => goTo()} />;
  if (needsKey.value) return <KeyForm />;
  if (page === "jobs") return id ? <JobPage id={id} view={rest} /> : <JobList />;
  return <NewPage />;
}

/** A fault in drawing a page is told, and leaves the other pages working. */
function Boundary({ children }: { children: ComponentChildren }): JSX.Element {
  const [error] = useErrorBoundary(reportError);
  return <>{error ? <ErrorBox error={error} /> : children}</>;
}
