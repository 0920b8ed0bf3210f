// The sortable overview. Only a page of rows is in the document at a time, and names are only ever set as text.
const { columns, sortedBy, groups } = JSON.parse(document.getElementById("groups").textContent);
const headings = columns.map(([heading]) => heading);
const classes = columns.map(([, names]) => names);
const table = document.getElementById("overview");
const filter = document.getElementById("filter");
const more = document.getElementById("more");
const collator = new Intl.Collator("en", { numeric: true });
const isText = column => classes[column].includes("text");
let shown = 25;

function format(value) {
  if (typeof value !== "number") return value ?? "";
  const isEveryday = value === 0 || (value >= 1e-3 && value < 1e9);
  return isEveryday ? value.toLocaleString("en", { maximumFractionDigits: 6 }) : value.toExponential(1);
}

function addRow(group) {
  const row = table.tBodies[0].insertRow();
  headings.forEach((_, column) => {
    let target = row.insertCell();
    target.className = classes[column];
    const section = group[headings.length];
    if (column === 0 && section) {
      target = target.appendChild(document.createElement("a"));
      target.href = `#${section}`;
      target.onclick = () => { document.getElementById(section).open = true; };
    }
    target.textContent = format(group[column]);
  });
}

function render() {
  const wanted = filter.value.toLowerCase();
  const matches = groups.filter(group => group[0].toLowerCase().includes(wanted));
  table.tBodies[0].replaceChildren();
  matches.slice(0, shown).forEach(addRow);
  document.getElementById("shown").textContent = `${format(Math.min(shown, matches.length))} of ${format(matches.length)} groups`;
  more.hidden = shown >= matches.length;
}

function sortBy(column, sign) {
  const compare = isText(column) ? collator.compare : (a, b) => a - b;
  // Groups without a value stay last, whichever the direction.
  groups.sort((a, b) => (a[column] === null) - (b[column] === null) || sign * compare(a[column], b[column]));
  [...table.tHead.rows[0].cells].forEach((cell, i) => { cell.ariaSort = i !== column ? null : sign > 0 ? "ascending" : "descending"; });
  render();
}

const headingRow = table.tHead.insertRow();
headings.forEach((heading, column) => {
  const cell = headingRow.appendChild(document.createElement("th"));
  cell.className = classes[column];
  const button = cell.appendChild(document.createElement("button"));
  button.textContent = heading;
  button.onclick = () => sortBy(column, cell.ariaSort === "ascending" ? -1 : 1);
});
filter.oninput = render;
more.onclick = () => { shown += 200; render(); };
sortBy(headings.indexOf(sortedBy), -1);
