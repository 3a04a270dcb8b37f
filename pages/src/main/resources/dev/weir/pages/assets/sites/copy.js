// @ts-check
// A button with data-copy copies the text of the element that it names.

for (const button of document.querySelectorAll("[data-copy]")) {
  const source = document.getElementById(button.getAttribute("data-copy") ?? "");
  button.addEventListener("click", async () => {
    if (!source) return;
    getSelection()?.selectAllChildren(source);
    try {
      await navigator.clipboard.writeText(source.textContent ?? "");
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected"; // there is no clipboard without https
    }
  });
}

export {};
