// Every page can be read and every form sent without these files. They draw the charts, and save clicks and reloads.
import { drawCharts } from './charts.js';
import { addTableTools } from './tables.js';

function enhance(root) {
  drawCharts(root, zoomTo);
  addTableTools(root);
  for (const link of root.querySelectorAll('a[data-include]')) include(link);
}

function failure(text = 'This could not be loaded. Reload the page to try again.') {
  return Object.assign(document.createElement('p'), { className: 'notice bad', role: 'alert', textContent: text });
}

async function sectionOf(address, id, request) {
  const response = await fetch(address, request);
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  return page.querySelector('[role=alert]') ?? page.getElementById(id) ?? failure();
}

function replace(old, section) {
  old.replaceWith(section);
  enhance(section);
}

// A slow part of a page is a link to a section of another, which takes its place.
async function include(link) {
  link.ariaBusy = 'true';
  replace(link, await sectionOf(link.href, link.hash.slice(1)).catch(() => failure()));
}

// Where a page can give finer data for a span, zooming asks for it. Elsewhere a chart zooms into what it has.
let latestZoom;
async function showTrends() {
  const { id } = document.querySelector('[data-zoom]');
  const zoom = (latestZoom = sectionOf(location.href, id).catch(() => failure()));
  const section = await zoom;
  if (zoom !== latestZoom) return;
  if (section.id === id) replace(document.getElementById(id), section);
  else document.getElementById(id).prepend(section);
}

function zoomTo(from, to) {
  history.pushState(null, '', `?${new URLSearchParams({ from: from.toISOString(), to: to.toISOString() })}`);
  showTrends();
}
addEventListener('popstate', () => document.querySelector('[data-zoom]') && showTrends());

// Old values must never pass for new ones, so a refresh that fails says so.
async function refresh(id) {
  const shown = document.getElementById(id);
  const seconds = Number(shown.dataset.refreshSeconds);
  const request = { signal: AbortSignal.timeout(3000 * seconds) };
  const section = await sectionOf(location.pathname, id, request).catch(() => failure());
  shown.querySelector(':scope > [role=alert]')?.remove();
  shown.classList.toggle('outdated', section.id !== id);
  if (section.id !== id) {
    shown.prepend(failure('The page cannot refresh. What it shows is out of date.'));
  } else {
    // A note that someone is writing stays.
    const writing = shown.querySelector('#alerts:has(details[open])');
    const focused = document.activeElement;
    if (writing) (section.querySelector('#alerts') ?? section.appendChild(new Text())).replaceWith(writing);
    replace(shown, section);
    if (focused.isConnected) focused.focus({ preventScroll: true });
  }
  setTimeout(refresh, 1000 * seconds, id);
}
for (const { id, dataset } of document.querySelectorAll('[data-refresh-seconds]')) {
  setTimeout(refresh, 1000 * dataset.refreshSeconds, id);
}

// A form is sent once. A preview leaves the page as it is, so that the chosen files stay chosen.
document.addEventListener('submit', async (event) => {
  const { target: form, submitter: button } = event;
  const into = document.getElementById(button?.dataset.into);
  if (form.ariaBusy === 'true' || into) event.preventDefault();
  if (form.ariaBusy === 'true' || form.method !== 'post') return;
  form.ariaBusy = 'true';
  if (into) {
    const request = { method: 'POST', body: new FormData(form) };
    const section = await sectionOf(button.formAction, into.id, request).catch(() => failure());
    into.replaceChildren(...(section.id === into.id ? section.childNodes : [section]));
    form.ariaBusy = null;
  }
});
addEventListener('pageshow', () => document.querySelectorAll('form').forEach((form) => (form.ariaBusy = null)));

// A browser does not show a field that it refuses while that is folded away.
document.addEventListener('invalid', ({ target }) => target.closest('details')?.setAttribute('open', ''), true);

// The answer to a form becomes a plain visit in the history, so that Back and Reload send nothing again.
if (document.body.dataset.posted === 'yes') {
  history.replaceState(null, '', location.pathname);
  const first = document.querySelector('[aria-invalid=true]') ?? document.querySelector('[role=alert], [data-focus]');
  first?.scrollIntoView({ block: 'center' });
  first?.focus();
}

// A link to a part that is folded away opens it.
function unfold() {
  document.getElementById(decodeURIComponent(location.hash.slice(1)))?.closest('details')?.setAttribute('open', '');
}
addEventListener('hashchange', unfold);
unfold();

// A sign-in link has its key in the fragment, which no server or proxy ever sees.
const key = new URLSearchParams(location.hash.slice(1)).get('key');
const signIn = document.getElementById('sign-in');
if (key && signIn) {
  history.replaceState(null, '', location.pathname + location.search);
  signIn.elements.key.value = key;
  signIn.requestSubmit();
}

enhance(document);
