// Light or dark: the system's choice, until the user makes another.

const KEY = 'epochwatch.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** A colour of the present theme, for what is drawn on a canvas. */
export const themed = (property) => getComputedStyle(document.documentElement).getPropertyValue(property);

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
