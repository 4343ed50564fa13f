"use strict";
const wordsBox = document.getElementById("words");
const statusMenu = document.getElementById("status");
const scoreBox = document.getElementById("score");
const fold = (text) => text.normalize("NFKC").toLowerCase();
const facts = Array.from(document.querySelectorAll("li"), (element) => ({
  element,
  words: fold(element.dataset.words),
  statuses: element.dataset.status.split(" "),
  score: Number(element.dataset.score),
}));

for (const name of [...new Set(facts.flatMap((fact) => fact.statuses))].sort()) {
  statusMenu.add(new Option(name, name));
}

// A search term matches the start of a word, so that "he" does not find "the".
function startsWord(text, term) {
  for (let at = text.indexOf(term); at >= 0; at = text.indexOf(term, at + 1)) {
    if (at === 0 || !/[\p{Script=Latin}\p{N}]/u.test(text[at - 1])) return true;
  }
  return false;
}

function filter() {
  const terms = fold(wordsBox.value).split(/\s+/).filter(Boolean);
  const status = statusMenu.value;
  const least = Number(scoreBox.value);
  const isFiltered = terms.length > 0 || status !== "" || least > 0;
  const shown = new Set();
  let count = 0;
  for (const fact of facts) {
    const matches =
      fact.score >= least &&
      (!status || fact.statuses.includes(status)) &&
      terms.every((term) => startsWord(fact.words, term));
    fact.element.hidden = !matches;
    if (matches) {
      count += 1;
      shown.add(fact.element.closest(".sentence")).add(fact.element.closest("section"));
    }
  }
  for (const part of document.querySelectorAll(".sentence, section")) {
    part.hidden = isFiltered && !shown.has(part);
  }
  document.getElementById("count").value = `${count} of ${facts.length} facts`;
}

function highlight(event) {
  for (const mark of document.querySelectorAll("mark.same")) mark.classList.remove("same");
  const name = event.target.dataset.name;
  if (name === undefined) return;
  for (const mark of event.target.closest("section").querySelectorAll("mark")) {
    if (mark.dataset.name === name) mark.classList.add("same");
  }
}

function search(event) {
  const name = event.target.dataset.name;
  if (name === undefined) return;
  wordsBox.value = wordsBox.value === name ? "" : name;
  filter();
}

wordsBox.addEventListener("input", filter);
scoreBox.addEventListener("input", filter);
statusMenu.addEventListener("change", filter);
document.querySelector("main").addEventListener("mouseover", highlight);
document.querySelector("main").addEventListener("click", search);
filter();
