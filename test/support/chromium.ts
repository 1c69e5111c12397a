import { ensureInstalled } from "../../infra/install.js";

/** The browser for playwright-core's `executablePath`, installed first if it is missing. */
export function findChromium() {
  return (
    process.env.CHROMIUM_PATH ||
    ensureInstalled({
      title: "Chromium",
      commands: [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      ],
      packages: { default: "chromium", brew: "google-chrome" },
      otherwise: "set CHROMIUM_PATH",
    })
  );
}
