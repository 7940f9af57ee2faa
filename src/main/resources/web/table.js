// A table of stations that sorts by any column.

import { clickedData, find, html, render, required, showText } from './dom.js';
import { formatInteger, plural } from './format.js';

/** Rows are added on request, so that thousands of stations cost no more to draw than fifty. */
const PAGE_ROWS = 50;

const names = new Intl.Collator('en', { numeric: true });

/**
 * Sorts the rows. Those without a value come last in either direction, and ties are sorted by name.
 * @template {{ station: string }} Row
 * @template Context
 * @param {Row[]} stations
 * @param {Page.Column<Row, Context>} column
 * @param {number} direction
 */
function sorted(stations, column, direction) {
  /**
   * @param {string | number | null | undefined} a
   * @param {string | number | null | undefined} b
   */
  const compare = (a, b) => {
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    return direction * (typeof a === 'string' ? names.compare(a, String(b)) : a - Number(b));
  };
  return stations
    .map((station) => ({ station, value: column.value(station) }))
    .sort((a, b) => compare(a.value, b.value) || names.compare(a.station.station, b.station.station))
    .map(({ station }) => station);
}

/** @param {{ key: string, figure?: boolean }} column */
const cellClass = (column) => `${column.key}${column.figure ? ' figure' : ''}`;

/**
 * Adds sorting and paging to a table, using the controls in its parent element. `redraw` must call `show` again.
 * @template {{ station: string }} Row
 * @template Context
 * @param {HTMLTableElement} table
 * @param {Page.Column<Row, Context>[]} columns
 * @param {{ rowClass: (row: Row) => string, redraw: () => void }} options
 */
export function stationTable(table, columns, { rowClass, redraw }) {
  const card = required(table.parentElement);
  const select = find('.order', HTMLSelectElement, card);
  const [count, none, more] = ['.shown', '.no-match', '.more'].map((part) => find(part, HTMLElement, card));
  const order = { column: columns[0], direction: 1 };
  let rowLimit = PAGE_ROWS;

  /** @param {string} key */
  function sortBy(key) {
    const column = required(columns.find((candidate) => candidate.key === key));
    order.direction = column === order.column ? -order.direction : column.worst;
    order.column = column;
    select.value = key;
    redraw();
  }

  /** @param {Page.Column<Row, Context>} column */
  function header(column) {
    const sort = order.direction > 0 ? 'ascending' : 'descending';
    return html(
      'th',
      { class: cellClass(column), scope: 'col', 'aria-sort': column === order.column ? sort : null },
      html('button', { type: 'button', 'data-column': column.key, title: column.hint }, column.label),
    );
  }

  render(
    select,
    columns.map(({ key, label, option }) => html('option', { value: key }, option ?? label)),
  );
  select.addEventListener('change', () => sortBy(select.value));
  more.addEventListener('click', () => {
    rowLimit += 10 * PAGE_ROWS;
    redraw();
  });
  table.addEventListener('click', (event) => {
    const { target } = event;
    const { column } = clickedData(event);
    if (column) sortBy(column);
    else if (target instanceof Element && !target.closest('a') && getSelection()?.isCollapsed)
      target.closest('tr')?.querySelector('a')?.click();
  });

  return {
    /** Goes back to the first page. Call it when a filter changes. */
    restart() {
      rowLimit = PAGE_ROWS;
      redraw();
    },

    /**
     * Draws the rows that pass the filters, of `total` in all. Each cell gets `context`, which may be null only if
     * there are no rows.
     * @param {Row[]} found
     * @param {number} total
     * @param {Context | null} context
     */
    show(found, total, context) {
      render(required(table.tHead), html('tr', {}, columns.map(header)));
      render(
        table.tBodies[0],
        sorted(found, order.column, order.direction)
          .slice(0, rowLimit)
          .map((station) =>
            html(
              'tr',
              { class: rowClass(station) },
              columns.map((column) =>
                html(
                  'td',
                  { class: cellClass(column), 'data-label': column.label },
                  column.cell(station, required(context)),
                ),
              ),
            ),
          ),
      );
      render(count, (found.length < total ? `${formatInteger(found.length)} of ` : '') + plural(total, 'station'));
      showText(none, found.length === 0 && (total > 0 ? 'No station matches.' : none.dataset.empty));
      showText(more, found.length > rowLimit && `Show more (${formatInteger(found.length - rowLimit)} left)`);
    },
  };
}
