/** The switch between light and dark. The system's choice holds until it is used. */
import { byId } from "./dom.js";

const KEY = "genvm-theme";

function withStorage(action: (storage: Storage) => void): void {
  try {
    action(localStorage);
  } catch {
    // A browser may forbid storage, and the choice then lasts as long as the page.
  }
}

export function setUpTheme(): void {
  const { style } = document.documentElement;
  withStorage((storage) => style.setProperty("color-scheme", storage.getItem(KEY)));
  byId("theme").onclick = () => {
    const isDark = style.colorScheme
      ? style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = isDark ? "light" : "dark";
    withStorage((storage) => storage.setItem(KEY, style.colorScheme));
  };
}
