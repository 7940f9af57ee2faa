/** The fields of the JSON API that the page reads. docs/reference/api.md explains them. */
declare namespace Api {
  /** A measured value, or null if it is not known. */
  type Figure = number | null;
  type State = 'down' | 'stale' | 'degraded' | 'warming_up' | 'ok' | 'ended';
  type Verdict = 'fail' | 'unknown' | 'pass';

  /** The fields that every answer has. */
  interface Answer {
    time: string;
    ready: boolean;
    refusedEdit?: string;
  }

  interface Silence {
    from: string;
    to: string;
    reason: string;
  }
  interface Place {
    latitudeDegrees: number;
    longitudeDegrees: number;
  }
  interface Offset {
    east: number;
    north: number;
    up: number;
  }
  interface Advice {
    text: string;
    command: string | null;
  }
  interface Failure {
    name: string;
    text: string;
    advice: Advice | null;
  }
  interface Problem {
    advice: Advice;
    severity: string;
    cause: string;
    subject: string;
    text: string;
    incident?: string;
    azimuthDegrees?: Figure;
  }

  type StationFigure = 'satellites' | 'upperCn0DbHz' | 'multipathMeters' | 'completeness' | 'latencySeconds';
  interface Station extends Record<StationFigure, Figure> {
    station: string;
    simulated: boolean;
    state: State;
    stateSeconds: Figure;
    ageSeconds: Figure;
    problems: Problem[];
    missing: string[];
    longMultipathMeters: Figure;
    caster: string;
    link: string;
    linkDetail: string;
    coordinateProblem?: string;
    receiver: string;
    antenna: string;
    latitudeDegrees: Figure;
    longitudeDegrees: Figure;
    current: boolean;
    rotiTecuPerMinute: Figure;
    silence?: Silence;
  }
  interface Network extends Answer {
    stations: Station[];
    counts: Record<string, number>;
  }

  interface MeasuredPosition {
    latitude: number;
    longitude: number;
    heightMeters: number;
    ecefMeters: number[];
  }
  interface Solution {
    time: string;
    verdict: Verdict;
    text: string;
    stated: string;
    marker?: MeasuredPosition;
    referencePoint?: MeasuredPosition;
    offsetMeters?: Offset;
    sigmaMeters?: Offset;
    toleranceMeters?: Offset;
    hours?: number;
  }
  interface Coordinates extends Answer {
    latest: Solution | null;
    outdated: boolean;
    unixSeconds: number[];
    verdicts: Verdict[];
    offsetMeters: Record<keyof Offset, Figure[]>;
  }

  interface Satellite {
    satellite: string;
    azimuthDegrees: Figure;
    elevationDegrees: Figure;
    cn0DbHz: Figure;
    multipathMeters: Figure;
  }
  interface Signal {
    signal: string;
    satellites: number;
    cn0DbHz: Figure;
    shortMultipathMeters: Figure;
    longMultipathMeters: Figure;
  }
  interface System {
    system: string;
    satellites: number;
    completeness: Figure;
    slips: number;
    signals: Signal[];
  }
  interface StreamCounts {
    crcErrors: number;
    notices: string[];
    messages: Record<string, number>;
    rates?: { bitsPerSecond: number; intervalSeconds: Record<string, number> };
  }
  interface Compared {
    verdict: string;
  }

  interface Expected {
    position?: Compared &
      Omit<Broadcast, 'antennaHeightMeters' | 'stationId'> & {
        offsetMeters: { east: number; north: number; up: number } | null;
      };
    antennaHeight?: Compared & { meters: number };
    antenna?: Compared & { type: string };
    receiver?: Compared & { type: string };
  }

  interface Broadcast extends Place {
    ecefMeters: { x: number; y: number; z: number };
    heightMeters: number;
    antennaHeightMeters: number;
    stationId: number;
  }
  interface Status {
    health: { recurring?: Problem[] };
    equipment: { receiverType: string; receiverFirmware: string; antennaType: string; antennaSerial: string };
    link: { state: string; caster: string; counts: StreamCounts };
    broadcast?: Broadcast;
    expected?: Expected;
    totals: { epochs: number; missedEpochs: number };
    lastEpoch: string | null;
    intervalSeconds: Figure;
    ionosphere: { level: string } | null;
    place: (Place & { offsetMeters: Offset | null }) | null;
    satellites: Satellite[];
    systems: System[];
  }
  interface StationDetail extends Station, Answer {
    status: Status;
    checksOff: { missing: string; checks: string[]; text: string; remedy: string }[];
    notes: string[];
    coordinateAdvice?: Advice;
  }

  type Trend =
    | 'satellites'
    | 'upperCn0DbHz'
    | 'lowerCn0DbHz'
    | 'shortMultipathMeters'
    | 'longMultipathMeters'
    | 'latencySeconds'
    | 'slips'
    | 'missedEpochs';
  interface Trends extends Record<Trend, Figure[]> {
    unixSeconds: number[];
  }

  type SkyQuantity = 'cn0OffsetDb' | 'seenShare' | 'slipsPerThousand' | 'multipathRatio' | 'lossDb';
  interface SkyCell extends Record<SkyQuantity, Figure> {
    azimuthFrom: number;
    azimuthTo: number;
    elevationFrom: number;
    elevationTo: number;
    obstructed: boolean;
  }
  interface Sky {
    memory: { cells: SkyCell[] } | null;
  }

  interface Region extends Place {
    radiusKilometers: number;
  }
  interface Incident {
    incident: string;
    kind: string;
    state: string;
    severity: string;
    realm: string;
    advice: Advice;
    title: string;
    text: string;
    since: string;
    time: string;
    stations: string[];
    region?: Region | null;
  }
  interface Incidents {
    incidents: Incident[];
    current: boolean;
  }

  interface SlipEvent {
    type: 'slip';
    satellite: string;
    cycles: Record<string, Figure>;
    flagged: boolean;
  }
  interface HealthEvent {
    type: 'health';
    state: State;
    previous: string;
    problems: Problem[];
  }
  type Event = { time: string; station: string } & (
    | SlipEvent
    | HealthEvent
    | { type: 'gap'; seconds: number; missedEpochs: number }
    | { type: 'clock_jump'; milliseconds: number }
    | ({ type: 'displacement' } & Offset)
    | { type: 'link'; state: string; detail: string }
    | { type: 'metadata'; changes: Record<string, { from: string; to: string }> }
    | { type: 'ionosphere'; level: string; rotiTecuPerMinute: number }
    | { type: 'summary'; period: string; epochs: number; expectedEpochs: number; epochsBeforeStart?: number }
  );
  interface Events extends Answer {
    events: Event[];
  }

  type HistoryFigure =
    | 'availabilityPercent'
    | 'completenessPercent'
    | 'slipsPerThousand'
    | 'multipathMeters'
    | 'latencySeconds'
    | 'coordinateOffsetMeters'
    | 'upperCn0DbHz'
    | 'lowerCn0DbHz';
  interface Graded extends Record<HistoryFigure, Figure> {
    verdict: Verdict;
    verdictReason: string;
    failures: Failure[];
    grades: Record<string, Verdict>;
    watchedPercent: number;
    unwatchedSeconds: number;
    downSeconds: number;
  }
  /** The fields that the network's history and a station's history share. */
  interface History {
    from: string;
    to: string;
    stepSeconds: number;
    limits: Record<string, number>;
    complete: boolean;
    hoursExpired: boolean;
    unreadableRecords: number;
    station?: string;
  }
  interface HistoryRow extends Graded {
    station: string;
    removed?: boolean;
    silences: Silence[];
    availabilityByStep: Figure[];
    watchedByStep: number[];
  }
  interface NetworkHistory extends History {
    steps: string[];
    stations: HistoryRow[];
  }
  interface Interval {
    from: string;
    to: string;
  }
  interface Stretch extends Interval {
    state: string;
    causes: string[];
    text: string;
  }
  interface StationHistory extends History, Graded {
    steps: (Graded & { from: string })[];
    timeline: Stretch[];
    silences: Silence[];
  }
  /** The answer to a bad request. */
  interface Refusal {
    error: string;
  }
}
