// Every page works without this file. It saves a click or a reload here and there.

async function sectionOf(address, id, request) {
  const response = await fetch(address, request);
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  return page.querySelector('[role=alert]') ?? page.getElementById(id) ?? failure();
}

function failure() {
  return Object.assign(document.createElement('p'), { className: 'notice bad', role: 'alert', textContent: 'This could not be loaded. Reload the page to try again.' });
}

// A slow part of a page is a link to a section of another, which takes its place.
for (const link of document.querySelectorAll('a[data-include]')) {
  link.ariaBusy = 'true';
  sectionOf(link.href, link.hash.slice(1)).catch(failure).then((section) => link.replaceWith(section));
}

// A preview leaves the page as it is, so that the chosen files stay chosen.
document.addEventListener('submit', async (event) => {
  const { target: form, submitter: button } = event;
  const into = document.getElementById(button?.dataset.into);
  if (form.ariaBusy === 'true' || into) event.preventDefault();
  if (form.ariaBusy === 'true' || form.method !== 'post') return;
  form.ariaBusy = 'true';
  if (into) {
    const section = await sectionOf(button.formAction, into.id, { method: 'POST', body: new FormData(form) }).catch(failure);
    into.replaceChildren(...(section.id === into.id ? section.childNodes : [section]));
    form.ariaBusy = null;
  }
});
addEventListener('pageshow', (event) => event.persisted && document.querySelectorAll('form').forEach((form) => (form.ariaBusy = null)));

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
