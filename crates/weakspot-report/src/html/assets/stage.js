// The slider, and everything that follows it: the view, the cursor on each chart, and the table.

const PLAY_MILLISECONDS = 12000;
const SLOWEST_STEP_MILLISECONDS = 600;

/** Shows a frame's bars, and returns its caption. */
function showFrame({ frames }, stop) {
  const items = frames[stop].bars.map(({ name, text, share, style }) => {
    const [item, bar] = [element("li"), element("div")];
    bar.style.color = style === null ? GREY : data.colours[style % data.colours.length];
    bar.style.setProperty("--share", `${100 * share}%`);
    item.append(element("span", name), element("span", text), bar);
    return item;
  });
  document.getElementById("bars").replaceChildren(...items);
  return frames[stop].caption;
}

const [slider, play, caption, chooser] = ["slider", "play", "caption", "scene"].map((id) => document.getElementById(id));
const showView = data.drawing ? networkView(data.drawing) : showFrame;
const groups = [...document.querySelectorAll(".charts")];
let scene;
let timer = null;

const markRow = tableView(data.table, (step) => {
  pause();
  const later = scene.frames?.findIndex((frame) => frame.step >= step) ?? step;
  show(later, false);
  markRow(step, false);
  document.querySelector(".view").scrollIntoView({ block: "nearest" });
});

const cursors = [...document.querySelectorAll(".stage .plot")].map((plot) => {
  const [left, top, width, height] = ["x", "y", "width", "height"].map((name) => Number(plot.getAttribute(name)));
  const cursor = plot.parentNode.appendChild(document.createElementNS(plot.namespaceURI, "path"));
  cursor.setAttribute("class", "cursor");
  const follow = (event) => {
    if (!(event.buttons & 1)) return;
    const box = plot.getBoundingClientRect();
    const x = ((event.clientX - box.left) / box.width) * plot.dataset.end;
    pause();
    show(scene.x.reduce((best, at, stop) => (Math.abs(at - x) < Math.abs(scene.x[best] - x) ? stop : best), 0));
  };
  plot.addEventListener("pointerdown", follow);
  plot.addEventListener("pointermove", follow);
  return (x) => cursor.setAttribute("d", `M${left + width * Math.min(1, x / plot.dataset.end)} ${top}v${height}`);
});

function show(stop, shouldTableFollow = true) {
  slider.value = stop;
  slider.ariaValueText = caption.textContent = showView(scene, stop);
  for (const moveTo of cursors) moveTo(scene.x[stop]);
  markRow(scene.frames?.[stop].step ?? stop, shouldTableFollow);
}

function pause() {
  clearInterval(timer);
  timer = null;
  play.textContent = "Play";
}

function choose(index) {
  pause();
  scene = data.scenes[index];
  groups.forEach((group, other) => (group.hidden = other !== index));
  slider.max = scene.x.length - 1;
  slider.disabled = play.disabled = scene.x.length < 2;
  show(scene.start, false);
}

play.addEventListener("click", () => {
  if (timer) return pause();
  const last = scene.x.length - 1;
  const pace = Math.min(SLOWEST_STEP_MILLISECONDS, PLAY_MILLISECONDS / last);
  const from = [last, scene.start].includes(slider.valueAsNumber) ? 0 : slider.valueAsNumber;
  const began = performance.now();
  play.textContent = "Pause";
  show(from);
  timer = setInterval(() => {
    const stop = Math.min(last, from + Math.floor((performance.now() - began) / pace));
    if (stop !== slider.valueAsNumber) show(stop);
    if (stop === last) pause();
  }, 40);
});
slider.addEventListener("input", () => (pause(), show(slider.valueAsNumber)));
chooser?.addEventListener("change", () => choose(chooser.selectedIndex));
choose(chooser?.selectedIndex ?? 0);
