import { h } from "../dom.js";

/** Takes files that are dropped on it, or chosen by mouse or keyboard. */
export function dropZone(onFiles: (files: File[]) => void): HTMLElement {
  const input = h("input", {
    type: "file",
    multiple: true,
    accept: ".csv,.tsv,.txt,.xlsx,.ods,.json",
    className: "unseen",
  });
  input.onchange = () => {
    onFiles([...(input.files ?? [])]);
    // So that the same file can be chosen again once it has been mended.
    input.value = "";
  };
  const zone = h(
    "label",
    { className: "drop" },
    input,
    h("span", {}, "Drop files here, or ", h("u", {}, "choose files")),
    h(
      "small",
      {},
      "A table of people, with tables of places and preferences if you have them: CSV, Excel or ODS. Or one JSON file.",
    ),
  );
  zone.ondragover = () => zone.classList.add("over");
  zone.ondragleave = () => zone.classList.remove("over");
  zone.ondrop = (event) => {
    zone.classList.remove("over");
    onFiles([...(event.dataTransfer?.files ?? [])]);
  };
  return zone;
}
