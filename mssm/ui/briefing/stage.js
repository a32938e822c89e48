
// Follows the briefing's show.js. Streamlit calls this again whenever the slides change.
const shows = new WeakMap();

export default function ({ parentElement, data }) {
  const page = parentElement.host.closest(".stApp");
  if (!shows.has(parentElement)) {
    const menu = () => page.toggleAttribute("data-briefing-menu");
    shows.set(parentElement, startShow(parentElement.querySelector(".show"), { menu }));
  }
  const show = shows.get(parentElement);
  show.load(data.slides);

  return () => {
    // Streamlit also calls this for slides that were replaced while they loaded. The show must then go on.
    if (parentElement.host.isConnected) return;
    show.stop();
    page.removeAttribute("data-briefing-menu");
    if (document.fullscreenElement) document.exitFullscreen();
  };
}
