// Lets each table be sorted by its headers, and a long one be filtered and paged.
const rowsPerPage = 50;
const fewestRowsToFilter = 10;
const collator = new Intl.Collator('en', { numeric: true });

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A number or a date if the cell starts with one, and otherwise its text. An empty cell or a dash has no key.
function keyOf(cell) {
  const text = cell?.textContent.trim() ?? '';
  const date = /^\d{1,2} [A-Z][a-z]{2} \d{4}/.exec(text);
  const number = /^[+-]?[\d,]*\.?\d+(?![\d-])/.exec(text);
  if (date) return Date.parse(date[0]);
  if (number) return Number(number[0].replaceAll(',', ''));
  return text === '' || text === '–' ? null : text;
}

function compare(left, right, direction) {
  if (left === null || right === null) return (left === null) - (right === null);
  const areNumbers = typeof left === 'number' && typeof right === 'number';
  return direction * (areNumbers ? left - right : collator.compare(left, right));
}

class TableView {
  constructor(table) {
    this.body = table.tBodies[0];
    this.rows = [...this.body.rows];
    this.page = Math.max(0, Math.floor(this.rows.findIndex((row) => row.querySelector('[role=alert]')) / rowsPerPage));
    this.words = [];
    this.headers = [...table.tHead.rows[0].cells];
    this.headers.forEach((header, column) => this.makeSortable(header, column));
    if (this.rows.length >= fewestRowsToFilter) this.addControls(table.parentElement);
  }

  makeSortable(header, column) {
    const button = element('button', { type: 'button', className: 'sort' }, ...header.childNodes);
    header.append(button);
    button.addEventListener('click', () => {
      const direction = header.ariaSort === 'ascending' ? -1 : 1;
      for (const other of this.headers) other.ariaSort = null;
      header.ariaSort = direction > 0 ? 'ascending' : 'descending';
      const keys = new Map(this.rows.map((row) => [row, keyOf(row.cells[column])]));
      this.rows.sort((left, right) => compare(keys.get(left), keys.get(right), direction));
      this.show(0);
    });
  }

  addControls(frame) {
    const filter = element('input', { type: 'search', placeholder: 'Filter', ariaLabel: 'Filter the table' });
    filter.addEventListener('input', () => {
      this.words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
      this.show(0);
    });
    const turn = (text, pages) =>
      element('button', { type: 'button', className: 'quiet', onclick: () => this.show(this.page + pages) }, text);
    this.count = element('small', { ariaLive: 'polite' });
    this.turns = [turn('Previous rows', -1), turn('Next rows', 1)];
    frame.before(element('div', { className: 'table-tools' }, filter, this.count, ...this.turns));
    this.show(this.page);
  }

  show(page) {
    const matches = (row) => this.words.every((word) => row.textContent.toLowerCase().includes(word));
    const rows = this.rows.filter(matches);
    const first = page * rowsPerPage;
    const shown = rows.slice(first, first + rowsPerPage);
    this.page = page;
    this.body.replaceChildren(...shown);
    if (!this.count) return;
    const total = rows.length.toLocaleString('en');
    this.count.textContent = shown.length ? `${first + 1} to ${first + shown.length} of ${total}` : 'No row matches';
    this.turns[0].disabled = page === 0;
    this.turns[1].disabled = first + rowsPerPage >= rows.length;
    for (const button of this.turns) button.hidden = rows.length <= rowsPerPage;
  }
}

// A table whose rows are the fields of a form, or steps that follow each other, is marked to stay as it is.
export function addTableTools(root) {
  for (const table of root.querySelectorAll('.scroll > table:not([data-fixed]):not(:has(.sort))')) {
    if (table.tHead && table.tBodies[0]?.rows.length > 1) new TableView(table);
  }
}
