import { render } from "preact";
import { App } from "./app.js";

// A file dropped beside a drop zone would otherwise replace the page.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
document.body.replaceChildren();
render(<App />, document.body);
