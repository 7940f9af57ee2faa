// A station's stream: its message types with their intervals, its bit rate, and what it broadcasts about itself.

import { html } from './dom.js';
import { fixed, formatInteger, NONE } from './format.js';

/** The systems of the Multiple Signal Messages 107x to 113x. */
const MSM_SYSTEMS = ['GPS', 'GLONASS', 'Galileo', 'SBAS', 'QZSS', 'BeiDou', 'NavIC'];

/** @type {Record<string, string>} */
const CONTENTS = {
  1005: 'Position',
  1006: 'Position and antenna height',
  1007: 'Antenna',
  1008: 'Antenna and serial number',
  1013: 'System parameters',
  1019: 'GPS ephemeris',
  1020: 'GLONASS ephemeris',
  1029: 'Text',
  1030: 'GPS network residuals',
  1031: 'GLONASS network residuals',
  1032: 'Physical station position',
  1033: 'Receiver and antenna',
  1041: 'NavIC ephemeris',
  1042: 'BeiDou ephemeris',
  1044: 'QZSS ephemeris',
  1045: 'Galileo F/NAV ephemeris',
  1046: 'Galileo I/NAV ephemeris',
  1230: 'GLONASS code-phase biases',
};

/** @type {Record<string, [mark: string, title: string]>} */
const VERDICTS = {
  same: ['✓', 'As expected'],
  different: ['✗', 'Not as expected'],
  not_sent: ['?', 'Not checked: the station does not send it'],
};

/** @param {number} type */
function content(type) {
  const system = MSM_SYSTEMS[Math.floor(type / 10) - 107];
  if (system && type % 10 >= 1 && type % 10 <= 7) return `${system} MSM${type % 10}`;
  if ((type >= 1001 && type <= 1004) || (type >= 1009 && type <= 1012)) {
    return `${type < 1009 ? 'GPS' : 'GLONASS'} ${(type - 1001) % 4 < 2 ? 'L1' : 'L1 and L2'}`;
  }
  return CONTENTS[type] ?? (type > 4000 ? 'Proprietary' : 'Other');
}

/**
 * @param {string[]} heads
 * @param {(string | Node)[][]} rows each with its heading first
 */
const table = (heads, rows) =>
  html(
    'table',
    {},
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        heads.map((head) => html('th', { scope: 'col' }, head)),
      ),
    ),
    html(
      'tbody',
      {},
      rows.map(([name, ...cells]) =>
        html(
          'tr',
          {},
          html('th', { scope: 'row' }, name),
          cells.map((cell) => html('td', {}, cell)),
        ),
      ),
    ),
  );

/**
 * A type that has come only once, or has stopped, has no interval.
 * @param {Api.StationDetail} station
 */
export function messageTable({ status, current }) {
  const { messages, rates } = status.link.counts;
  return table(
    ['Type', 'Content', 'Every', 'Count'],
    Object.entries(messages).map(([type, count]) => {
      const seconds = current ? rates?.intervalSeconds[type] : undefined;
      return [type, content(Number(type)), seconds ? `${seconds} s` : NONE, formatInteger(count)];
    }),
  );
}

/** @param {Api.StationDetail} station */
export function bitRate({ status, current }) {
  const { rates } = status.link.counts;
  return current && rates ? fixed(rates.bitsPerSecond / 1000, 1, ' kbit/s') : '';
}

/**
 * An expected value, marked with the outcome of its comparison.
 * @param {Api.Compared | undefined} compared
 * @param {string} text
 */
function expectedCell(compared, text) {
  if (!compared) return NONE;
  const [mark, title] = VERDICTS[compared.verdict] ?? VERDICTS.not_sent;
  return html('span', { class: compared.verdict, title }, `${text} ${mark}`);
}

/**
 * The position as rovers get it, to the 0.1 mm of RTCM, and beside it what the operator expects.
 * @param {Api.StationDetail} station
 */
export function broadcastTable({ status }) {
  const { broadcast, equipment } = status;
  const { position, antennaHeight, antenna, receiver } = status.expected ?? {};
  /**
   * @param {string} name
   * @param {(place: Api.Broadcast | NonNullable<Api.Expected['position']>) => string} format
   */
  const coordinate = (name, format) => [name, broadcast ? format(broadcast) : NONE, position ? format(position) : NONE];
  const offset = position?.offsetMeters;
  const difference = offset ? [offset.east, offset.north, offset.up].map((meters) => fixed(meters, 3)).join(', ') : '';
  const rows = [
    coordinate('Latitude', (place) => fixed(place.latitudeDegrees, 9, '°')),
    coordinate('Longitude', (place) => fixed(place.longitudeDegrees, 9, '°')),
    coordinate('Ellipsoidal height', (place) => fixed(place.heightMeters, 4, ' m')),
    coordinate('X', (place) => fixed(place.ecefMeters.x, 4, ' m')),
    coordinate('Y', (place) => fixed(place.ecefMeters.y, 4, ' m')),
    coordinate('Z', (place) => fixed(place.ecefMeters.z, 4, ' m')),
    ...(position ? [['Off by east, north, up', offset ? `${difference} m` : NONE, expectedCell(position, '')]] : []),
    [
      'Antenna height',
      fixed(broadcast?.antennaHeightMeters, 4, ' m'),
      expectedCell(antennaHeight, fixed(antennaHeight?.meters, 4, ' m')),
    ],
    ['Antenna', equipment.antennaType || NONE, expectedCell(antenna, antenna?.type ?? '')],
    ['Receiver', equipment.receiverType || NONE, expectedCell(receiver, receiver?.type ?? '')],
    ['Station id', String(broadcast?.stationId ?? NONE), ''],
  ];
  const columns = position || antennaHeight || antenna || receiver ? 3 : 2;
  return table(
    ['', 'Broadcast', 'Expected'].slice(0, columns),
    rows.map((row) => row.slice(0, columns)),
  );
}
