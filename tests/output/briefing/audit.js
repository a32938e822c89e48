// Measures the slide on show as the browser drew it, and lists what a room would find wrong with it.
(slide) => {
  const SLACK = 1; // pixels of rounding
  const faults = [];
  const screen = new DOMRect(0, 0, innerWidth, innerHeight);
  const frame = slide.getBoundingClientRect();
  const within = (a, b) =>
    a.left >= b.left - SLACK && a.right <= b.right + SLACK && a.top >= b.top - SLACK && a.bottom <= b.bottom + SLACK;
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK;
  const fill = (element) => getComputedStyle(element).backgroundColor;
  const opaque = (element) => fill(element).startsWith("rgb(");
  const luminance = (colour) => {
    const [red, green, blue] = colour.match(/[\d.]+/g).map((value) => value / 255)
      .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  };
  const contrast = (...colours) => {
    const [darker, lighter] = colours.map(luminance).sort((a, b) => a - b);
    return (lighter + 0.05) / (darker + 0.05);
  };

  if (!within(frame, screen)) faults.push("the slide is off the screen");
  if (!within(screen, frame)) faults.push("the slide does not fill the screen");
  for (const element of [document.documentElement, ...document.querySelectorAll("section, .stApp")]) {
    if (element.scrollHeight > element.clientHeight + SLACK || element.scrollWidth > element.clientWidth + SLACK) {
      faults.push(`${element.tagName} scrolls`);
    }
  }
  for (const table of slide.querySelectorAll("table")) {
    const allowed = (parseFloat(table.style.height) / 100) * frame.height;
    if (table.getBoundingClientRect().height > allowed + SLACK) faults.push("a table outgrew its place");
  }

  const show = slide.closest(".show");
  const painted = [show, ...show.querySelectorAll(".current *, nav *")].filter(opaque);
  const lines = [];
  for (const element of show.querySelectorAll(".current :is(h1, p, th, td), nav button")) {
    const words = element.textContent.trim();
    if (!words) continue;
    const style = getComputedStyle(element);
    const size = (parseFloat(style.fontSize) * 1920) / frame.width;
    if (size < 23.99) faults.push(`"${words}" would be ${size} px at 1080p`);
    const range = new Range();
    range.selectNodeContents(element);
    if (element.firstChild.ariaHidden) range.setStartAfter(element.firstChild); // a swatch
    const room = element.closest(".box, th, td, button").getBoundingClientRect();
    for (const line of range.getClientRects()) {
      if (!within(line, room) || !within(line, frame)) faults.push(`"${words}" spills`);
      for (const other of lines) {
        if (other.element !== element && overlap(line, other.line)) faults.push(`"${words}" overlaps "${other.words}"`);
      }
      lines.push({ element, words, line });
      // Whatever is painted there last must be the text's own backing, and set it off.
      const top = painted.findLast((shape) => overlap(line, shape.getBoundingClientRect()));
      if (!top.contains(element)) faults.push(`"${words}" runs into another shape`);
      if (contrast(style.color, fill(top)) < 4.5) faults.push(`"${words}" fails WCAG AA`);
    }
  }
  if (lines.length < 4) faults.push("the slide is empty");
  return faults;
}
