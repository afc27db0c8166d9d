// Puts saved files back into the page's form and submits it. If that fails, the page's warning and button remain.
(() => {
  for (const input of document.querySelectorAll("input[data-file]")) {
    const { file, type, content } = input.dataset;
    if (file) {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], file, { type }));
      input.files = transfer.files;
    }
  }
  document.getElementById("files-lost")?.remove();
  // A second submission would send the form twice.
  document.querySelector("button").disabled = true;
  // Through the prototype, because a field named "submit" hides the form's own method.
  HTMLFormElement.prototype.submit.call(document.forms[0]);
})();
