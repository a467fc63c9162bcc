"use strict";
const BATCH = 40, MOST_LETTERS = 80;
const { entries, language, letters } = DICTIONARY, marks = new RegExp(DICTIONARY.marks, "gu");
const [query, alphabet, list, status, end] = ["query", "letters", "entries", "status", "end"].map(id => document.getElementById(id));
const player = new Audio();
let found = [], shown = 0, pressed = null;

const exact = text => text.toLowerCase().normalize("NFC");
const plain = text => Array.from(text.toLowerCase().normalize("NFD").replace(marks, ""), sign => letters[sign] || sign).join("");
const spaced = text => ` ${text.replace(/[^\p{L}\p{M}\p{N}]+/gu, " ")} `;

for (const entry of entries) {
  entry.key = plain(entry.word);
  entry.initial = (entry.key.match(/\p{L}/u) || ["#"])[0];
  entry.meaning = spaced(plain(entry.gloss || ""));
  entry.sound = plain((entry.said || []).map(each => each.ipa).join(" "));
  entry.sentence = spaced(plain((entry.example || {}).translation || ""));
}

// Lower is better, and -1 is no match.
function rank(entry, typed, key, word) {
  return [
    entry.key === key && exact(entry.word) === typed, entry.key === key, entry.meaning.includes(word),
    entry.key.startsWith(key), entry.key.includes(key), entry.meaning.includes(key), entry.sound.includes(key),
    entry.sentence.includes(word),
  ].indexOf(true);
}

// The dictionary's text only ever becomes text nodes.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

function release() {
  if (pressed) pressed.classList.remove("playing");
  pressed = null;
}

function playButton(part, text, name) {
  const button = make("button", { className: "play", title: `${name}, said by ${part.speaker}` }, text);
  button.setAttribute("aria-label", `Play: ${button.title}`);
  button.onclick = () => {
    const again = pressed === button;
    release();
    if (again) return player.pause();
    (pressed = button).classList.add("playing");
    player.src = `clips/${part.clip}`;
    player.play().catch(() => {});
  };
  return button;
}

function article({ word, number, kind, gloss, said = [], example, checked }) {
  const own = { lang: language, dir: "auto" };
  return make("article", {},
    make("div", {},
      make("h2", own, word, number && make("sub", {}, number)),
      ...said.map(each => each.clip ? playButton(each, `/${each.ipa}/`, word) : make("span", {}, `/${each.ipa}/`)),
      !checked && make("span", { className: "unchecked", title: "Nobody has checked this entry yet" }, "not checked")),
    (kind || gloss) && make("p", { dir: "auto" }, kind && make("span", { className: "kind" }, kind), gloss),
    example && make("blockquote", {},
      example.clip && playButton(example, "", `The example for ${word}`),
      make("div", {},
        make("p", own, example.text),
        example.translation && make("p", { className: "translation", dir: "auto" }, example.translation))));
}

function showMore() {
  list.append(...found.slice(shown, shown += BATCH).map(article));
  watcher.unobserve(end);
  if (shown < found.length) watcher.observe(end);
}

function show(chosen, message, initial) {
  [found, shown, status.textContent] = [chosen, 0, message];
  for (const button of alphabet.children) button.setAttribute("aria-pressed", button.textContent === initial);
  list.replaceChildren();
  showMore();
  scrollTo(0, Math.min(scrollY, document.querySelector("header").offsetHeight));
}

function search() {
  const typed = exact(query.value.trim()), key = plain(typed), word = spaced(key).trim() ? spaced(key) : "\n";
  if (!key) return show(entries, "");
  const ranked = entries.map(entry => [rank(entry, typed, key, word), entry]).filter(([place]) => place >= 0);
  const count = `${ranked.length.toLocaleString("en")} ${ranked.length === 1 ? "entry" : "entries"} found`;
  show(ranked.sort((a, b) => a[0] - b[0]).map(([, entry]) => entry), ranked.length ? count : "Nothing found");
}

const watcher = new IntersectionObserver(([seen]) => seen.isIntersecting && showMore(), { rootMargin: "800px" });
const initials = [...new Set(entries.map(entry => entry.initial))];
for (const initial of initials.length <= MOST_LETTERS ? initials : []) {
  const choose = ({ target }) => {
    query.value = "";
    if (target.getAttribute("aria-pressed") === "true") search();
    else show(entries.filter(entry => entry.initial === initial), "", initial);
  };
  alphabet.append(make("button", { onclick: choose }, initial));
}
player.onended = release;
player.onerror = () => {
  release();
  status.textContent = "The clip cannot be played. Keep the folder “clips” beside this page.";
};
query.oninput = search;
query.onkeydown = event => event.key === "Enter" && list.querySelector(".play")?.click();
search();
