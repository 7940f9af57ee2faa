// Switches between the light and the dark theme. The page follows the system until the user picks one.

const KEY = 'epochwatch.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/**
 * The value of a CSS colour variable in the current theme, for drawing on a canvas.
 * @param {string} property
 */
export const themeColour = (property) => getComputedStyle(document.documentElement).getPropertyValue(property);

/**
 * @param {HTMLElement} button
 * @param {() => void} changed
 */
export function setUpTheme(button, changed) {
  const root = document.documentElement.dataset;
  const apply = () => {
    root.theme = localStorage.getItem(KEY) ?? (systemIsDark.matches ? 'dark' : 'light');
    changed();
  };
  systemIsDark.addEventListener('change', apply);
  button.addEventListener('click', () => {
    localStorage.setItem(KEY, root.theme === 'dark' ? 'light' : 'dark');
    apply();
  });
  apply();
}
