const KEYS = {
  ArrowRight: "next", ArrowDown: "next", PageDown: "next", " ": "next",
  ArrowLeft: "back", ArrowUp: "back", PageUp: "back",
  Home: "first", End: "last", d: "theme", f: "fullScreen", m: "menu", n: "notes",
  F5: "fullScreen", // A clicker's start button sends this, and a reload would lose the place.
};

/** Whether the focused control needs this key. A clicker's keys step wherever the focus was left. */
function belongsTo(control, key) {
  if (/^(Page|F5)/.test(key)) return false;
  if (control.matches("[aria-expanded=false]") && /^Arrow(Left|Right)$/.test(key)) return false;
  return control.matches("input, [role=listbox], [role=option]") || (key === " " && control.matches("button"));
}

/** Steps through the slides in `root`. `extras` adds actions for keys and buttons, by name. */
function startShow(root, extras = {}) {
  const holder = root.querySelector("main");
  const slides = () => [...holder.children];
  const pagesOf = (view) => slides().filter((slide) => slide.dataset.view === view);
  const current = () => slides().findIndex((slide) => slide.classList.contains("current"));

  // The presenter's place is a view and a page of it: after a change, views may have more or fewer pages.
  // The index is for when that view is gone.
  let place = { view: null, page: 0, index: 0 };

  function draw() {
    const nearest = (list, at) => list[at] ?? list.at(-1);
    const shown = nearest(pagesOf(place.view), place.page) ?? nearest(slides(), place.index);
    for (const slide of slides()) slide.classList.toggle("current", slide === shown);
  }

  function go(index) {
    const slide = slides()[index];
    if (!slide?.dataset.view) return;
    place = { view: slide.dataset.view, page: pagesOf(slide.dataset.view).indexOf(slide), index };
    draw();
  }

  const actions = {
    next: () => go(current() + 1),
    back: () => go(current() - 1),
    first: () => go(0),
    last: () => go(slides().length - 1),
    theme: () => root.classList.toggle("dark"),
    notes: () => root.classList.toggle("with-notes"),
    fullScreen: () =>
      document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
    ...extras,
  };

  function onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const action = actions[KEYS[event.key] ?? KEYS[event.key?.toLowerCase()]];
    if (!action || belongsTo(event.composedPath()[0], event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  // A clicked button must not keep the focus, or the space bar would press it again.
  function onClick(event) {
    const button = event.composedPath().find((node) => node.matches?.("button"));
    if (event.detail > 0 && !button?.matches("[aria-haspopup]")) button?.blur();
    actions[button?.dataset.do]?.();
  }

  const listening = new AbortController();
  document.addEventListener("keydown", onKey, { capture: true, signal: listening.signal });
  document.addEventListener("click", onClick, { capture: true, signal: listening.signal });
  root.classList.add("stepping");
  root.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
  draw();

  return {
    /** Replaces the slides, and keeps the place. */
    load(markup) {
      holder.innerHTML = markup;
      draw();
    },
    stop: () => listening.abort(),
  };
}
