import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Fault } from "../../runtime-lib/fault.js";
import { dateAt, dateFunctions, timestampAt } from "../reference/dates.js";
import { ENGINES, range, thrownBy } from "../vm/engines.js";
import { check, folded, fractions } from "./calling.js";
import { checkLaw, diagnosticsOf, samplesOf, sourceOf } from "./sampling.js";

const test = suite("dates");

const DAY = 86_400_000;
const REFERENCE = dateFunctions({ maxOutput: 1000, charge() {} });

function outcome(work) {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown.code;
    throw thrown;
  }
}

const referenceOf =
  (name) =>
  (...args) =>
    `${outcome(() => REFERENCE[name](...args))}`.replace(/^[A-Z]+_[A-Z]+$/, "fails");

test("every day of four centuries, and of the first and last years, is read and printed", () => {
  for (const [first, count] of [
    ["1799-01-01", 147_000],
    ["0001-01-01", 4000],
    ["0999-01-01", 800],
    ["9999-01-01", 365],
  ]) {
    const [line] = samplesOf(`\`#*${count}{#[add_days(add_days(first, i - 1), 0)] }\``, 1, { inputs: { first } });
    assert.ok(line === range(count, (i) => `${dateAt(Date.parse(first) + i * DAY)} `).join(""), first);
  }
});

const next = fractions(5);
const [EARLIEST, LATEST] = [Date.parse("0001-01-01"), Date.parse("9999-12-31")];
const TIMES = range(150, () => EARLIEST + Math.floor((next() * (LATEST - EARLIEST)) / 1000) * 1000);

const VALID = [
  ...TIMES.flatMap((time) => [dateAt(time), timestampAt(time)]),
  ...["2000-02-29", "2024-02-29", "0001-01-01", "9999-12-31T23:59:59Z", "2024-03-01 12:30", "2024-03-01T12:30:05"],
  ...[
    "2024-03-01T02:30:05+08:00",
    "2024-12-31T22:00-03:30",
    "2024-03-01T12:30:05.999Z",
    "2024-03-01T12:30:05.123456789",
  ],
];

const INVALID = [
  ...["1900-02-29", "2023-02-29", "2024-04-31", "2024-13-01", "2024-00-10", "2024-01-00", "0000-12-31", "2024-1-1", ""],
  ...[
    "2024/03/01",
    "２０２４-03-01",
    "2024-03-01 ",
    " 2024-03-01",
    "2024-03-01Z",
    "2024-03-01T24:00:00Z",
    "2024-03-01T12",
  ],
  ...[
    "2024-03-01T12:60:00Z",
    "2024-03-01T23:59:60Z",
    "2024-03-01T12:30:05Z!",
    "2024-03-01T12:30:05+24:00",
    "2024-03-01T12:30:05.",
  ],
  ...["0001-01-01T00:00:00+01:00", "9999-12-31T23:00:00-01:00", "2024-03-01T12:30.5", "2024年3月1日", 20240301, true],
];

/** Each with one character changed, which nearly always spoils it. */
const DAMAGED = VALID.slice(-120).map((text) => {
  const at = Math.floor(next() * text.length);
  return text.slice(0, at) + "0139-: TZ+.x好"[Math.floor(next() * 13)] + text.slice(at + 1);
});

const ALL = [...VALID, ...INVALID, ...DAMAGED];

test("add_days and format_date agree with Date", () => {
  for (const days of [0, 1, -36_525, 3_000_000]) check("add_days", ALL, [days], referenceOf("add_days"));
  for (const layout of ["YYYY年MM月DD日 HH:mm:ss", "DDMMYYYY", ""])
    check("format_date", ALL, [layout], referenceOf("format_date"));
});

test("the conversions give canonical text, keep nil, and refuse the rest", () => {
  for (const name of ["as_date", "as_timestamp"]) {
    for (const value of [...ALL, null])
      assert.is(
        outcome(() => folded(name, value)),
        outcome(() => REFERENCE[name](value)),
        `${name}(${value})`,
      );
    for (const value of INVALID)
      assert.is(
        outcome(() => folded(name, value)),
        "TYPE_MISMATCH",
        `${value}`,
      );
  }
  assert.is(folded("as_timestamp", "2024-03-01 02:30:05.5+08:00"), "2024-02-29T18:30:05Z");
  assert.is(folded("as_timestamp", "2024-03-01"), "2024-03-01T00:00:00Z");
});

test("a range gives each of its days, where the calendar is irregular too", () => {
  for (const first of [
    "1900-02-20",
    "2000-02-20",
    "2100-02-28",
    "2100-03-01",
    "0999-12-25",
    "0001-01-01",
    "0099-12-25",
    "9999-12-12",
  ]) {
    const days = range(20, (i) => dateAt(Date.parse(first) + i * DAY));
    assert.equal([...new Set(samplesOf(`date("${first}", "${days[19]}")`, 1000))].sort(), days);
  }
});

test("dates and timestamps are uniform, and the last day counts whole", () => {
  for (const [call, from, to, unit] of [
    ["date", "1940-01-01", "2005-12-31", DAY],
    ["timestamp", "2024-02-28", "2024-03-01", 1000],
    ["timestamp", "0001-01-01", "9999-12-31", 1000],
  ]) {
    const count = (Date.parse(to) + DAY - Date.parse(from)) / unit;
    const places = samplesOf(`${call}("${from}", "${to}")`, 1e5).map(
      (text) => (Date.parse(text) - Date.parse(from)) / unit,
    );
    checkLaw(
      call,
      places,
      range(101, (i) => Math.floor((count * i) / 100) - 1),
      (place) => (place + 1) / count,
    );
    if (unit < DAY)
      checkLaw(
        "seconds",
        places.map((place) => place % 60),
        range(59),
        (second) => (second + 1) / 60,
      );
  }
});

test("a bound may be drawn", () => {
  const days = samplesOf('date(date("2019-12-30", "2020-01-01"), "2020-01-01")', 30_000);
  checkLaw(
    "date",
    days.map((text) => (Date.parse(text) - Date.parse("2019-12-30")) / DAY),
    [0, 1, 2],
    (day) => [2 / 18, 7 / 18, 1][day],
  );
});

test("a bad date is an error at its place when it is constant, and at the call otherwise", () => {
  const found = (call) => diagnosticsOf(sourceOf(call, { x: 0 }));
  assert.equal(found('date(x, "2023-02-29")'), ['INVALID_ARGUMENT "2023-02-29"']);
  assert.equal(found('timestamp("soon", 2024)'), ['INVALID_ARGUMENT "soon"', "INVALID_ARGUMENT 2024"]);
  assert.equal(found('date("2024-01-02", "2024-01-01")'), ['INVALID_ARGUMENT date("2024-01-02", "2024-01-01")']);
  assert.equal(found("add_days(x, 0.5)"), ["INVALID_ARGUMENT 0.5"]);
  assert.equal(found('add_days("9999-12-31", 1)'), ['INVALID_ARGUMENT add_days("9999-12-31", 1)']);
  assert.equal(
    found('[add_days(x, 3_000_000), add_days(x, -3_000_000), add_days("9999-12-31", x), date("9999-12-31", x)]'),
    [],
  );
  for (const engine of ENGINES) {
    for (const x of ["2024-02-30", "2025-01-01", null]) {
      const { code, span } = thrownBy(() =>
        samplesOf('date(x, "2024-12-31")', 1, { inputs: { x }, engine }),
      ).diagnostic;
      assert.equal([code, span.line, span.column], ["INVALID_ARGUMENT", 3, 5]);
    }
  }
});

test("a layout that was written for another library warns", () => {
  const warns = (layout) =>
    diagnosticsOf(sourceOf(`format_date("2024-03-01", "${layout}")`))
      .join()
      .startsWith("UNKNOWN_FIELD");
  for (const layout of ["yyyy-MM-dd", "%Y", "DD/MM/YY", "MMM YYYY", "M/D/YYYY", "hh:mm", "Summer of YYYY"])
    assert.ok(warns(layout), layout);
  for (const layout of ["YYYYMMDDTHHmmssZ", "DD.MM.YYYY at HH h", "Day DD of my year", "YYYY年"])
    assert.not(warns(layout), layout);
});

test.run();
