// A part's switch shows one of its lessons. The document draws each when it is first shown.

const buttons = [...document.querySelectorAll(".course-switch input")];

function showChosen() {
  const lessons = document.querySelectorAll(".course-lesson");
  buttons.forEach((button, index) => (lessons[index].hidden = !button.checked));
}

for (const button of buttons) button.addEventListener("change", showChosen);
window.addEventListener("pageshow", showChosen); // Back and reload may restore another choice
