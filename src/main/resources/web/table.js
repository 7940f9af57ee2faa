// A table of stations that sorts by any column.

import { html, render, say } from './dom.js';
import { plural, whole } from './format.js';

/** Rows are added on request, so that thousands of stations cost no more to draw than fifty. */
const PAGE_ROWS = 50;

const names = new Intl.Collator('en', { numeric: true });

/** Stations without a value come last in either direction, and ties go by name. */
function sorted(stations, column, direction) {
  const compare = (a, b) => {
    if (a == null || b == null) return (a == null) - (b == null);
    return direction * (typeof a === 'string' ? names.compare(a, b) : a - b);
  };
  return stations
    .map((station) => ({ station, value: column.value(station) }))
    .sort((a, b) => compare(a.value, b.value) || names.compare(a.station.station, b.station.station))
    .map(({ station }) => station);
}

const cellClass = (column) => `${column.key}${column.figure ? ' figure' : ''}`;

/**
 * Runs a table with the controls around it in its card. A column has a `value` to sort by and a `cell`; its `worst` is the
 * direction of the first click, 1 where low values are the bad ones. `redraw` must call `show` again.
 */
export function stationTable(table, columns, { rowClass, redraw }) {
  const [select, count, none, more] = ['.order', '.shown', '.no-match', '.more'].map((part) => table.parentElement.querySelector(part));
  const order = { column: columns[0], direction: 1 };
  let rowLimit = PAGE_ROWS;

  function sortBy(key) {
    const column = columns.find((candidate) => candidate.key === key);
    order.direction = column === order.column ? -order.direction : column.worst;
    order.column = column;
    select.value = key;
    redraw();
  }

  function header(column) {
    const sort = order.direction > 0 ? 'ascending' : 'descending';
    return html('th', { class: cellClass(column), scope: 'col', 'aria-sort': column === order.column ? sort : null },
      html('button', { type: 'button', 'data-column': column.key, title: column.hint }, column.label));
  }

  render(select, columns.map(({ key, label, option }) => html('option', { value: key }, option ?? label)));
  select.addEventListener('change', () => sortBy(select.value));
  more.addEventListener('click', () => {
    rowLimit += 10 * PAGE_ROWS;
    redraw();
  });
  table.addEventListener('click', ({ target }) => {
    const column = target.closest('button')?.dataset.column;
    if (column) sortBy(column);
    else if (!target.closest('a') && getSelection().isCollapsed) target.closest('tr')?.querySelector('a')?.click();
  });

  return {
    /** After a change of filter. */
    restart() {
      rowLimit = PAGE_ROWS;
      redraw();
    },

    /** `context` is passed on to each cell. */
    show(found, total, context) {
      render(table.tHead, html('tr', {}, columns.map(header)));
      render(table.tBodies[0], sorted(found, order.column, order.direction).slice(0, rowLimit).map((station) =>
        html('tr', { class: rowClass(station) }, columns.map((column) =>
          html('td', { class: cellClass(column), 'data-label': column.label }, column.cell(station, context))))));
      render(count, (found.length < total ? `${whole(found.length)} of ` : '') + plural(total, 'station'));
      say(none, found.length === 0 && (total > 0 ? 'No station matches.' : none.dataset.empty));
      say(more, found.length > rowLimit && `Show more (${whole(found.length - rowLimit)} left)`);
    },
  };
}
