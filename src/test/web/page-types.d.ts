/** The types that several of the page's modules share. */
declare namespace Page {
  /** What can go into an element. Null, undefined and false are left out, and arrays are flattened. */
  type Child = Node | string | number | false | null | undefined | Child[];
  type Attributes = Record<string, string | number | boolean | null | undefined>;
  /** A text, or a falsy value for none. */
  type OptionalText = string | false | null | undefined;

  /** What a view reports once it is drawn: the API's time, the page's title, and any warning for the banner. */
  interface Shown {
    answer: Api.Answer;
    title: string;
    stale?: boolean;
    warning?: OptionalText;
  }
  /** One of the page's screens. */
  interface View {
    /** The id of its section in index.html. */
    id: string;
    /** The message for HTTP 404, if that is a normal answer. */
    missing?: string;
    /** Fetches the data, and resolves to the function that draws it. */
    load(): Promise<() => Shown>;
  }

  interface Column<Row, Context> {
    key: string;
    label: string;
    /** Its name in the sort menu, if that differs from the label. */
    option?: string;
    hint?: string;
    /** The sort direction that puts the worst first: 1 if low values are bad, else -1. */
    worst: number;
    /** Whether it holds numbers. */
    figure?: boolean;
    /** What it sorts by. */
    value(row: Row): string | number | null | undefined;
    cell(row: Row, context: Context): Child;
  }
  interface NetworkContext {
    /** Whether the network has any real station. */
    mixed: boolean;
    incidents: Api.Incident[];
  }
  interface Filter {
    state: string | null;
    search: string;
  }
  interface Grade {
    grade: string;
    key: Api.HistoryFigure;
    label: string;
    worst: number;
    text(value: Api.Figure): string;
    limit(value: number): string;
  }

  interface Chart<Key extends string = string> {
    title: string;
    decimals: number;
    /** The label of each line, by its field in the answer. */
    series: Partial<Record<Key, string>>;
    /** The least height of the value axis, so that noise does not look like a fault. */
    span: number;
    /** Whether the value axis follows the data instead of starting at zero. */
    floating?: boolean;
    /** Whether the values have either sign, and the axis always shows zero. */
    aroundZero?: boolean;
    /** A fixed top of the value axis. */
    ceiling?: number;
    /** Whether the values are counts, which are drawn as bars. */
    counts?: boolean;
    /** The grade whose limit is drawn as a dotted line. */
    grade?: string;
  }
  interface ChartSettings {
    /** The least width of the time axis. */
    leastSeconds: number;
    byDay?: boolean;
    limits?: Record<string, number>;
  }

  interface Point {
    x: number;
    y: number;
  }
  type PlacedStation = Api.Station & Api.Place;
  interface Marker extends Point {
    station: PlacedStation;
    dimmed: boolean;
  }
  interface Scene {
    stations: Api.Station[];
    /** The stations that pass the filters. The others are dimmed. */
    matching: Set<Api.Station>;
    incidents: Api.Incident[];
    /** The incident that the user has selected. */
    focus?: Api.Incident;
  }
  interface MapControls {
    pan(right: number, down: number): void;
    zoom(factor: number, x?: number, y?: number): void;
    fit(): void;
    choose(name: string | null): void;
    hover(spot: Point | null): void;
    tap(spot: Point, byMouse: boolean): void;
    step(direction: number): void;
    open(): void;
  }
}
