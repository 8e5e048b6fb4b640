// Counts a Streamlit page's runs from the messages on its socket. The page itself shows a run only once the
// server has begun it, and may not show a short one at all. The harness gives the protobuf field numbers.
function countRuns({ rerunScript, newSession, scriptFinished, finishedEarly }) {
  if (window.runs) return;
  const runs = (window.runs = { finished: 0, state: "asked" });

  /** A protobuf message's top-level fields by number: an integer's value, or the length of anything else. */
  function fields(data) {
    const bytes = new Uint8Array(data);
    const found = new Map();
    let position = 0;
    function integer() {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        const byte = bytes[position++];
        value += (byte & 127) * scale;
        if (!(byte & 128)) return value;
      }
    }
    while (position < bytes.length) {
      const tag = integer();
      const value = integer();
      const hasLength = (tag & 7) === 2;
      if (hasLength) position += value;
      found.set(tag >> 3, value);
    }
    return found;
  }

  function receive({ data }) {
    const message = fields(data);
    if (message.has(newSession)) runs.state = "running";
    const ended = message.has(scriptFinished) && message.get(scriptFinished) !== finishedEarly;
    if (ended && runs.state === "running") {
      runs.state = "idle";
      runs.finished += 1;
    }
  }

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    this.addEventListener("message", receive);
    if (fields(data).has(rerunScript)) runs.state = "asked";
    send.call(this, data);
  };
}
