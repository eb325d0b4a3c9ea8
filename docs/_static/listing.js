// Pointing at a line, or tabbing to its number, lights it in every column.
for (const listing of document.querySelectorAll(".listing")) {
  const light = (line) => {
    for (const part of listing.querySelectorAll("[data-line]")) {
      part.classList.toggle("lit", part.dataset.line === line);
    }
  };
  for (const type of ["pointerover", "focusin"]) {
    listing.addEventListener(type, (event) => light(event.target.closest("[data-line]")?.dataset.line));
  }
  for (const type of ["mouseleave", "focusout"]) listing.addEventListener(type, () => light());
}
