// The units beside a machine's fields follow the two that the form chooses.
for (const [id, kind] of [["form-0-unit", "widths"], ["form-0-currency", "money"]]) {
  document.getElementById(id)?.addEventListener("input", ({ target }) => {
    for (const unit of document.querySelectorAll(`[data-unit="${kind}"]`)) unit.textContent = target.value;
  });
}
