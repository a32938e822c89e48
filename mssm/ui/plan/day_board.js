// Tells Python which sortie of the line-up was clicked. The style sheet lets no click through before this runs.
export default function ({ parentElement, setTriggerValue }) {
  const lineUp = parentElement.host.closest(".st-key-day-line-up");
  lineUp.onclick = (event) => {
    const chip = event.target.closest("button[data-sortie]");
    if (chip) setTriggerValue("clicked", chip.dataset.sortie);
  };
  lineUp.toggleAttribute("data-listening", true);
}
