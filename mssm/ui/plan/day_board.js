// Streamlit calls this again whenever the line-up changes. Python has escaped the markup.
export default function ({ parentElement, data, setTriggerValue }) {
  const days = parentElement.querySelector(".days");
  days.innerHTML = data;
  days.onclick = (event) => {
    const chip = event.target.closest("button");
    if (chip) setTriggerValue("clicked", chip.dataset.sortie);
  };
}
