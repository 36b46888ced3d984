// Draws each chart that a page describes. uPlot is loaded by the page, before this.
const height = 220;
const zone = document.querySelector('main').dataset.zone || 'UTC';
const timeFormat = new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
const numberFormat = new Intl.NumberFormat('en', { maximumSignificantDigits: 6 });
const plots = new Map();

// For each step between ticks, in seconds: a tick's label, then those of a new year, month and day.
const timeLabels = [
  [3600 * 24 * 365, '{YYYY}', null, null, null, null, null, null, 1],
  [3600 * 24 * 28, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [3600 * 24, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [60, '{HH}:{mm}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
  [0.001, '{HH}:{mm}:{ss}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
];

// The style sheet holds the colours of both themes, and a canvas needs them spelt out.
function colourOf(style) {
  const probe = document.body.appendChild(Object.assign(document.createElement('i'), { className: style }));
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

// uPlot wants one list of X for all series. Where two points of a series share an X, each gets a place of its own.
function aligned(series) {
  const tables = series.map(({ x, y }) => {
    const order = x.map((_, index) => index).sort((left, right) => x[left] - x[right]);
    const apart = [];
    for (const index of order) apart.push(Math.max(x[index], (apart.at(-1) ?? -Infinity) + 1e-6));
    return [apart, order.map((index) => y[index])];
  });
  return tables.length === 1 ? tables[0] : uPlot.join(tables);
}

// Columns stand on those before them, upwards or downwards by their sign. Returns where each one starts.
function stack(series, data) {
  const tops = [[], []];
  return series.map(({ mark }, index) => {
    if (mark !== 'columns') return null;
    const bases = [];
    data[index + 1] = data[index + 1].map((value, at) => {
      const side = tops[value < 0 ? 0 : 1];
      bases[at] = side[at] ?? 0;
      return value == null ? value : (side[at] = bases[at] + value);
    });
    return bases;
  });
}

function seriesOptions({ name, style, mark }, bases, data, index) {
  const colour = colourOf(style);
  const value = (_, top, __, at) => (top == null ? '' : numberFormat.format(top - (bases?.[at] ?? 0)));
  const common = { label: name, stroke: colour, value };
  if (mark === 'line') return { ...common, width: 1.5, points: { size: 4, fill: colour } };
  if (mark !== 'columns') {
    return { ...common, paths: () => null, points: { show: true, size: mark === 'dots' ? 4 : 8, fill: colour } };
  }
  const disp = { y0: { unit: 1, values: () => bases }, y1: { unit: 1, values: () => data[index + 1] } };
  const paths = uPlot.paths.bars({ size: [0.6, 80], disp });
  return { ...common, fill: colour, width: 1, paths, points: { show: false } };
}

function drawLevels(plot, levels) {
  const { ctx: canvas, bbox: box } = plot;
  canvas.save();
  canvas.setLineDash([6 * uPlot.pxRatio, 4 * uPlot.pxRatio]);
  canvas.lineWidth = 1.5 * uPlot.pxRatio;
  for (const { colour, value } of levels) {
    const y = plot.valToPos(value, 'y', true);
    canvas.strokeStyle = colour;
    canvas.beginPath();
    canvas.moveTo(box.left, y);
    canvas.lineTo(box.left + box.width, y);
    canvas.stroke();
  }
  canvas.restore();
}

function xOptions(chart) {
  const { categories, abscissa, span } = chart;
  if (categories) {
    return {
      scale: { time: false, range: [-0.5, categories.length - 0.5] },
      axis: { incrs: [1, 2, 5, 10], values: (_, ticks) => ticks.map((tick) => categories[tick] ?? '') },
      series: { label: ' ', value: (_, at) => categories[at] ?? '' },
    };
  }
  if (abscissa) {
    return {
      scale: { time: false, range: (_, min, max) => uPlot.rangeNum(min, max, 0.05, true) },
      axis: { label: abscissa, labelFont: '12px system-ui' },
      series: { label: abscissa, value: (_, x) => (x == null ? '' : numberFormat.format(x)) },
    };
  }
  return {
    scale: span ? { range: span } : {},
    axis: { values: timeLabels, space: 70 },
    series: { label: 'Time', value: (_, seconds) => (seconds == null ? '' : timeFormat.format(seconds * 1000)) },
  };
}

function optionsOf(chart, width, zoomTo) {
  const drawn = chart.series.filter(({ mark }) => mark !== 'level');
  const levels = chart.series
    .filter(({ mark }) => mark === 'level')
    .flatMap(({ style, y }) => y.map((value) => ({ colour: colourOf(style), value })))
    .filter(({ value }) => value !== null);
  const data = aligned(drawn);
  const bases = stack(drawn, data);
  const always = [...levels.map(({ value }) => value), ...(chart.fromZero ? [0] : [])];
  const yRange = (_, min, max) => {
    const values = [min, max, ...always].filter((value) => value != null);
    return values.length ? uPlot.rangeNum(Math.min(...values), Math.max(...values), 0.1, true) : [0, 1];
  };
  const x = xOptions(chart);
  const rule = { stroke: colourOf('rule'), width: 1 };
  const axis = { stroke: colourOf('muted'), grid: rule, ticks: rule, font: '12px system-ui' };
  const askForSpan = ({ select, posToVal }) => {
    const ends = [select.left, select.left + select.width].map((at) => new Date(1000 * Math.round(posToVal(at, 'x'))));
    if (select.width > 0 && ends[0] < ends[1]) zoomTo(...ends);
  };
  const options = {
    width,
    height,
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), zone),
    scales: { x: x.scale, y: { range: yRange } },
    axes: [
      { ...axis, ...x.axis },
      { ...axis, size: 76, values: (_, ticks) => ticks.map(numberFormat.format) },
    ],
    series: [x.series, ...drawn.map((series, index) => seriesOptions(series, bases[index], data, index))],
    cursor: { y: false, drag: { x: !chart.categories, setScale: !chart.span, dist: 5 } },
    hooks: { draw: [(plot) => drawLevels(plot, levels)], setSelect: chart.span ? [askForSpan] : [] },
  };
  return [options, data];
}

function levelsLegend(chart) {
  const list = Object.assign(document.createElement('ul'), { className: 'legend' });
  for (const { name, style } of chart.series.filter(({ mark }) => mark === 'level')) {
    const dash = Object.assign(document.createElement('i'), { className: style });
    list.appendChild(document.createElement('li')).append(dash, name);
  }
  return list;
}

function draw(figure, zoomTo) {
  const chart = JSON.parse(figure.querySelector('script').textContent);
  const box = figure.querySelector('.plot');
  plots.get(box)?.plot.destroy();
  box.replaceChildren();
  const plot = new uPlot(...optionsOf(chart, box.clientWidth, zoomTo), box);
  box.append(levelsLegend(chart));
  Object.assign(box.querySelector('canvas'), { role: 'img', ariaLabel: `${chart.title}, ${chart.unit}` });
  box.querySelector('table').role = 'presentation';
  if (chart.linkPrefix) {
    // A double click zooms out, so a click waits to see whether it is one.
    let following;
    plot.over.addEventListener('click', ({ detail }) => {
      clearTimeout(following);
      const seconds = plot.data[0][plot.cursor.idx];
      if (detail > 1 || seconds === undefined) return;
      following = setTimeout(() => location.assign(chart.linkPrefix + new Date(1000 * seconds).toISOString()), 350);
    });
  }
  plots.set(box, { plot, redraw: () => draw(figure, zoomTo) });
  resizing.observe(box);
}

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const plot = plots.get(target)?.plot;
    if (plot && plot.width !== target.clientWidth) plot.setSize({ width: target.clientWidth, height });
  }
});
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => plots.forEach(({ redraw }) => redraw()));

export function drawCharts(root, zoomTo) {
  // A page that refreshes itself stays open for weeks, so what has left it is let go.
  for (const [box, { plot }] of plots) {
    if (box.isConnected) continue;
    plot.destroy();
    resizing.unobserve(box);
    plots.delete(box);
  }
  for (const figure of root.querySelectorAll('figure.chart:has(script)')) draw(figure, zoomTo);
}
