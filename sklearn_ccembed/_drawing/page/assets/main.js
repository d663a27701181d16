// The header's buttons for the view and for moving between layouts. Then the start.

import { openAddress } from "./address.js";
import { data } from "./data.js";
import { byId } from "./dom.js";
import { MOVE_MS, showLayout } from "./motion.js";
import { ZOOM_STEP } from "./pointer.js";
import { listen, state } from "./state.js";
import { look, zoomBy } from "./view.js";

// While a sequence plays, each state rests this long after its move.
const REST_MS = 500;

byId("zoom-in").addEventListener("click", () => zoomBy(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => zoomBy(1 / ZOOM_STEP));
byId("reset").addEventListener("click", () => look({ zoom: 1, centreX: 0, centreY: 0 }));

const playButton = byId("play");
let playing = 0;

function stopPlaying() {
  clearInterval(playing);
  playing = 0;
  playButton.textContent = "Play";
}

function playNext() {
  showLayout((state.index + 1) % data.layouts.length);
  if (state.index === data.layouts.length - 1) stopPlaying();
}

function chooseLayout(index) {
  stopPlaying();
  showLayout(index);
}

byId("layout").append(...data.layouts.map((layout) => new Option(layout.name)));
byId("layout").addEventListener("change", (event) => chooseLayout(event.target.selectedIndex));
byId("time").addEventListener("input", (event) => chooseLayout(Number(event.target.value)));
Object.assign(byId("time"), { max: data.layouts.length - 1, hidden: !data.sequence });
byId("switch").hidden = data.layouts.length < 2;
playButton.addEventListener("click", () => {
  if (playing) return stopPlaying();
  playButton.textContent = "Pause";
  playing = setInterval(playNext, MOVE_MS + REST_MS);
  playNext();
});

listen("layout", () => {
  byId("layout").selectedIndex = state.index;
  byId("time").value = state.index;
  byId("time").ariaValueText = state.layout.name;
});

openAddress();
