import { errorBox } from "./alerts.js";
import { ApiError } from "./api.js";
import { fill } from "./dom.js";
import { showJob } from "./job/page.js";
import { showJobs } from "./job-list.js";
import { keyForm } from "./key-form.js";
import { showForm } from "./new/page.js";

const main = document.querySelector("main") as HTMLElement;
let visit = new AbortController();

async function showPage(route: string, signal: AbortSignal): Promise<void> {
  if (route === "#/key")
    return fill(
      main,
      keyForm(() => location.assign("#/")),
    );
  if (route === "#/jobs") return showJobs(main, signal);
  if (route.startsWith("#/jobs/")) return showJob(main, route.slice("#/jobs/".length), signal);
  return showForm(main, signal);
}

/** Shows the page that the address names, and stops the work of the one before. */
async function navigate(): Promise<void> {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const route = location.hash || "#/";
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    link.ariaCurrent = link.hash === route ? "page" : null;
  }
  fill(main);
  try {
    await showPage(route, signal);
  } catch (error) {
    if (signal.aborted) return;
    const needsKey = error instanceof ApiError && error.status === 401;
    fill(main, needsKey ? keyForm(navigate) : errorBox(error));
    main.querySelector("input")?.focus();
  }
}

addEventListener("hashchange", () => {
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  void navigate();
});
// A file dropped beside the drop zone would otherwise replace the page.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
void navigate();
