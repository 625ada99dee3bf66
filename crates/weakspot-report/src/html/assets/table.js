// The searchable table. Only the rows in view are made, so that a long one opens at once.

const PAGE = 50;

/** Sets the table up, and returns a function that marks the row of a step. */
function tableView({ rows, text_columns: textColumns, follows_steps: followsSteps }, goToStep) {
  const [search, count, start, more] = ["search", "count", "start", "more"].map((id) => document.getElementById(id));
  const body = document.querySelector("tbody");
  const box = document.querySelector(".scroll");
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  let haystack = null;
  let matches = [...rows.keys()];
  let first = 0;
  let current = -1;

  function append() {
    for (const index of matches.slice(first + body.rows.length, first + body.rows.length + PAGE)) {
      const row = body.insertRow();
      row.dataset.index = index;
      rows[index].forEach((text, column) => {
        const isLink = followsSteps && column === textColumns[0];
        const cell = row.appendChild(element("td", isLink ? "" : text, textColumns.includes(column) ? "text" : ""));
        if (isLink) cell.appendChild(element("button", text)).addEventListener("click", () => goToStep(index + 1));
      });
    }
    const last = first + body.rows.length;
    count.textContent = matches.length ? `Rows ${grouped(first + 1)} to ${grouped(last)} of ${grouped(matches.length)}` : "No rows";
    start.hidden = first === 0;
    more.hidden = last >= matches.length;
    mark();
  }

  function showFrom(position) {
    first = position;
    body.replaceChildren();
    box.scrollTop = 0;
    append();
  }

  function mark() {
    for (const row of body.rows) row.ariaCurrent = Number(row.dataset.index) === current ? "step" : null;
    return body.querySelector("[aria-current]");
  }

  search.addEventListener("input", () => {
    haystack ??= rows.map((row) => textColumns.map((column) => folded(row[column])));
    const wanted = folded(search.value.trim());
    const found = [...rows.keys()].filter((index) => haystack[index].some((text) => text.includes(wanted)));
    const isExact = (index) => wanted !== "" && haystack[index].includes(wanted);
    matches = found.sort((a, b) => isExact(b) - isExact(a));
    showFrom(0);
  });
  start.addEventListener("click", () => showFrom(0));
  more.addEventListener("click", append);
  showFrom(0);

  return (step, shouldFollow) => {
    current = followsSteps ? step - 1 : -1;
    const isFollowing = shouldFollow && followsSteps && !search.value && current < rows.length;
    if (!mark() && isFollowing) showFrom(Math.max(0, current - (current % PAGE)));
    if (isFollowing) box.scrollTop = (mark()?.offsetTop ?? 0) - box.clientHeight / 2;
  };
}
