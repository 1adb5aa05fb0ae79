// A saved map is sent as soon as it is chosen.
document.getElementById("more-answers").addEventListener("change", ({ target }) => target.form.requestSubmit());
