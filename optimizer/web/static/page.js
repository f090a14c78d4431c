// Keeps the results and the address in step with the form. The server renders everything.
"use strict";

const byId = (id) => document.getElementById(id);
const form = byId("scenario");
const results = byId("results");
let timer, request;

function formAddress() {
  const filled = [...new FormData(form)].filter(([, value]) => value.trim());
  // With no keys at all, the server would start from an example.
  return `${location.pathname}?${new URLSearchParams(filled.length ? filled : [["units", "metric"]])}`;
}

function markError(message) {
  const field = byId(message.id.replace(/-error$/, ""));
  if (!message.textContent) return field.removeAttribute("aria-invalid");
  field.setAttribute("aria-invalid", "true");
  message.closest("details")?.setAttribute("open", "");
}

async function show(address) {
  request?.abort();
  const mine = (request = new AbortController());
  results.setAttribute("aria-busy", "true");
  history.replaceState(null, "", address);
  try {
    const response = await fetch(address, { signal: mine.signal });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (mine.signal.aborted) return;
    const focused = results.contains(document.activeElement) && document.activeElement.id;
    for (const part of document.querySelectorAll("#results, #tabs, #gist, #price-list, .error")) {
      part.replaceChildren(...(page.getElementById(part.id)?.childNodes ?? []));
    }
    document.querySelectorAll(".error").forEach(markError);
    if (focused) byId(focused)?.focus({ preventScroll: true });
  } catch (error) {
    if (mine.signal.aborted) return;
    // An old result must not stand beside a changed form.
    const message = Object.assign(document.createElement("p"), { className: "bad" });
    message.textContent = byId("gist").textContent = "The server did not answer. Is beltopt serve still running?";
    results.replaceChildren(message);
  }
  results.removeAttribute("aria-busy");
}

function follow(delay) {
  clearTimeout(timer);
  request?.abort();
  results.setAttribute("aria-busy", "true");
  timer = setTimeout(() => show(formAddress()), delay);
}

function showFieldsFor(kind) {
  for (const field of form.querySelectorAll("[data-kinds]")) {
    field.hidden = !field.dataset.kinds.split(" ").includes(kind);
    field.querySelector("input, select").disabled = field.hidden;
  }
}

async function upload(input) {
  const body = new FormData();
  body.append("file", input.files[0]);
  const answer = await fetch("/api/prices", { method: "POST", body })
    .then((response) => response.json())
    .catch(() => ({ error: "The upload failed. Is the file larger than 5 MB?" }));
  input.value = "";
  byId("prices-error").textContent = answer.error ?? "";
  if (answer.error) return;
  byId("prices").value = answer.prices;
  follow(0);
}

form.addEventListener("input", ({ target }) => {
  if (target.type === "file") return void (target.files.length && upload(target));
  if (target.name === "kind") showFieldsFor(target.value);
  // A table is for a family or for a pitch.
  if (byId("family") && target.value && ["family", "pitch"].includes(target.name)) {
    byId(target.name === "pitch" ? "family" : "pitch").value = "";
  }
  follow(target.type === "text" ? 250 : 0);
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  follow(0);
});

form.addEventListener("click", ({ target }) => {
  if (target.id !== "no-prices") return;
  byId("prices").value = "";
  follow(0);
});

results.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey || results.hasAttribute("aria-busy")) return;
  const pick = event.target.closest("tr.pick")?.dataset.pick;
  const link = event.target.closest("a[data-live]") ?? (pick && byId(`row-${pick}`));
  if (!link) return;
  event.preventDefault();
  show(link.getAttribute("href"));
});
